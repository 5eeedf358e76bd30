//! `hodo rule`.

use std::path::PathBuf;

use clap::ArgGroup;
use hodo_doc::change::Change;
use hodo_doc::{Document, History, NamedPath, Rule, RuleKind};

use super::failure::{Failure, tell};
use super::input::PathName;
use super::nodes::{Nodes, nodes, places};
use super::number::{angle, finite, positive};
use super::slide::{SlidingEnd, slides, sliding_end};
use super::{change, check};

#[derive(clap::Args)]
#[command(group(ArgGroup::new("what").required(true)))]
pub(super) struct SetRule {
    /// The drawing
    file: PathBuf,
    /// The path: its name, or its number counted from 0. Repeat it for one radius or clearance on several
    #[arg(long, value_name = "I", default_value = "0")]
    path: Vec<PathName>,
    /// The rule is on the span from A to B. An end is a node, or a mark such as m0. A closed path may wrap
    #[arg(long, value_name = "A:B|all", value_parser = nodes, default_value = "all")]
    span: Nodes,
    /// The span is S long
    #[arg(long, value_name = "S", value_parser = positive, allow_hyphen_values = true, group = "what")]
    length: Option<f64>,
    /// The span is as long as these paths or spans together
    #[arg(long, value_name = "J[@A:B],…", value_parser = other, value_delimiter = ',', group = "what")]
    equal: Vec<(PathName, Nodes)>,
    /// With --equal: what is added, as a length or such as 3%
    #[arg(long, value_name = "E", value_parser = ease, allow_hyphen_values = true, conflicts_with_all = ["length", "min_radius", "clear", "angle", "flows", "remove", "restore"])]
    ease: Option<(RuleKind, f64)>,
    /// With --length or --equal: this end of the span may move along a line. Give it once for each end
    #[arg(long, value_name = "N[@DX,DY]", value_parser = sliding_end, conflicts_with_all = ["min_radius", "clear", "angle", "flows", "remove", "restore"])]
    slide: Vec<SlidingEnd>,
    /// The span bends no tighter than R
    #[arg(long, value_name = "R", value_parser = positive, allow_hyphen_values = true, group = "what")]
    min_radius: Option<f64>,
    /// The span keeps clear of these paths or spans, on the side where it is
    #[arg(long, value_name = "J[@A:B],…", value_parser = other, value_delimiter = ',', group = "what", requires = "by")]
    clear: Vec<(PathName, Nodes)>,
    /// With --clear: the distance
    #[arg(long, value_name = "D", value_parser = positive, allow_hyphen_values = true, conflicts_with_all = ["length", "min_radius", "equal", "angle", "flows", "remove", "restore"])]
    by: Option<f64>,
    /// With --angle or --flows: the corner, or an end of an open path that has a fold
    #[arg(long, value_name = "A", conflicts_with_all = ["span", "length", "min_radius", "equal", "clear", "remove", "restore"])]
    node: Option<usize>,
    /// The two sides of that corner meet at this angle, measured inside
    #[arg(long, value_name = "θ", value_parser = angle, allow_hyphen_values = true, group = "what", requires = "node")]
    angle: Option<f64>,
    /// That corner and corner B of path J add up to 180°, so that the sewn edge runs on smoothly
    #[arg(long, value_name = "J@B", value_parser = corner, group = "what", requires = "node")]
    flows: Option<(PathName, usize)>,
    /// Remove rule K, counted from 0 as `hodo check` lists them
    #[arg(long, value_name = "K", group = "what")]
    remove: Option<usize>,
    /// Reshape the drawing so that the broken rules hold again
    #[arg(long, group = "what")]
    restore: bool,
    /// In a graded pattern, the other sizes do not follow
    #[arg(long)]
    this_size: bool,
    /// Save the drawing. Only a .hodo file keeps the rules
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the rules as JSON
    #[arg(long)]
    json: bool,
}

fn other(text: &str) -> Result<(PathName, Nodes), &'static str> {
    let (path, span) = text.rsplit_once('@').unwrap_or((text, "all"));
    Ok((path.into(), nodes(span)?))
}

fn corner(text: &str) -> Result<(PathName, usize), &'static str> {
    let both =
        text.rsplit_once('@').and_then(|(path, node)| Some((path.into(), node.parse().ok()?)));
    both.ok_or("expected a path and one of its nodes, such as 1@3")
}

fn ease(text: &str) -> Result<(RuleKind, f64), String> {
    match text.strip_suffix('%') {
        Some(percent) => Ok((RuleKind::EqualPercent, finite(percent)?)),
        None => Ok((RuleKind::Equal, finite(text)?)),
    }
}

impl SetRule {
    pub(super) fn run(&self) -> Result<String, Failure> {
        let mut history = History::new(super::input::read(&self.file)?);
        history.set_sizes_follow(!self.this_size);
        if self.path.len() > 1 && self.min_radius.or(self.by).is_none() {
            return Err(Failure::usage("only --min-radius and --clear take several paths"));
        }
        let rules = &history.document().rules;
        let missing =
            |k| Failure::Usage(format!("there is no rule {k}; the drawing has {}", rules.len()));
        let change = match self.remove {
            Some(k) => Change::RemoveRule(rules.get(k).ok_or_else(|| missing(k))?.id()),
            None if self.restore => Change::RestoreRules,
            None => {
                let rule = match self.node {
                    Some(node) => self.of_corner(history.document(), node)?,
                    None => self.of_span(&mut history)?,
                };
                rule.check(history.document())
                    .map_err(|cause| Failure::Usage(format!("no such rule can be: {cause}")))?;
                Change::SetRule(rule)
            }
        };
        let count = history.document().rules.len();
        let (unrestored, document) =
            (change::make(&mut history, change)?.unrestored, history.document());
        unrestored.into_iter().try_for_each(|refusal| Err(change::refused(document, refusal)))?;
        if document.rules.len() > count + 1 && !document.is_graded() {
            tell("note", format!("the rules after rule {count} keep its ends at their marks"));
        }
        super::output::write(document, self.output.as_deref())?;
        Ok(check::report(document, self.json))
    }

    fn corner<'a>(
        &self,
        document: &'a Document,
        (path, node): (&PathName, usize),
    ) -> Result<(&'a NamedPath, usize), Failure> {
        let path = path.find(document, &self.file)?;
        super::nodes::check(document, path, &[node]).map(|()| (&document.paths[path], node))
    }

    fn of_corner(&self, document: &Document, node: usize) -> Result<Rule, Failure> {
        let own = self.corner(document, (&self.path[0], node))?;
        Ok(match &self.flows {
            Some((path, node)) => Rule::flows([own, self.corner(document, (path, *node))?]),
            None => Rule::angle(own, self.angle.unwrap_or_default()),
        })
    }

    fn of_span(&self, history: &mut History) -> Result<Rule, Failure> {
        let (kind, value) = match (self.length, self.min_radius, self.by) {
            (Some(length), ..) => (RuleKind::Length, length),
            (_, Some(radius), _) => (RuleKind::Radius, radius),
            (.., Some(distance)) => (RuleKind::Clearance, distance),
            _ => self.ease.unwrap_or((RuleKind::Equal, 0.0)),
        };
        let own = self.path.iter().map(|path| (path, self.span));
        let typed =
            own.chain(self.equal.iter().chain(&self.clear).map(|(path, nodes)| (path, *nodes)));
        let typed =
            typed.map(|(path, nodes)| Ok((path.find(history.document(), &self.file)?, nodes)));
        let typed = typed.collect::<Result<Vec<_>, Failure>>()?;
        let typed_for = history.document().paths[typed[0].0].clone();
        let (places, document) = (places(history, &typed)?, history.document());
        let mut others: Vec<_> =
            places.iter().filter_map(|&place| document.lasting_span(place)).collect();
        let spans = Vec::from_iter(others.drain(..self.path.len()));
        let mut rule = Rule::new(kind, value, spans[0], others);
        rule.spans = spans;
        let (named, place) = (&document.paths[typed[0].0], places[0]);
        rule.slides = slides(&self.slide, [&typed_for, named], place)?
            .into_iter()
            .flatten()
            .map(|(slide, _)| slide)
            .collect();
        let base = named.span_base(place)?;
        if kind == RuleKind::Radius && base.has_corners() {
            tell("note", "the span has corners, which stay and do not count");
        }
        Ok(rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_rule_has_its_flag_and_is_in_the_manual() {
        let command = <SetRule as clap::Args>::augment_args(clap::Command::new("rule"));
        for kind in RuleKind::ALL.iter().map(|kind| kind.description()) {
            assert!(
                command.get_arguments().any(|argument| argument.get_long() == Some(kind.flag)),
                "{}",
                kind.flag
            );
            let manual = include_str!("../../../../docs/file-format.md");
            assert!(manual.contains(&format!("`{}`", kind.keyword)), "{}", kind.keyword);
        }
    }
}
