//! Small programs that use spans, rules and offsets. Their figures are plain geometry.

use hodo_core::{Complex, Locks, Node, Path, Segment, SpanMethod, SpanModification};
use hodo_doc::*;

fn line(y: f64) -> NamedPath {
    NamedPath::new(None, Segment::line(Complex::new(0.0, y), Complex::new(100.0, y)).into())
}

#[test]
fn a_linked_seam_follows_a_span_that_is_lengthened() {
    let mut history = History::new(Document::new(Units::Millimetres, vec![line(0.0), line(50.0)]));
    let [own, other] = [0, 1].map(|i| Span::of_path(history.document().paths[i].id()));
    history.edit(Edit::Rules(vec![Rule::new(RuleKind::Equal, 5.0, own, vec![other])]));
    history.edit(Edit::Update(Keeper::enforce(history.document(), 0).unwrap().paths));
    history.commit("Link");

    let place = history.document().locate(other).unwrap();
    let base = history.document().paths[1].span_base(place).unwrap();
    let mut how = SpanModification::new(SpanMethod::SetLength { to: 108.0 });
    how.locks = Locks::new(true, true, false);
    let Reshaped { kept, solution, place, .. } =
        Keeper::default().reshape(history.document(), (place, &base, base.shape()), &how).unwrap();
    history.edit(Edit::Update(kept.paths));
    history.edit(Edit::LiveSpan(Some(LiveSpan::new(place, base, solution.shape, how).into())));
    history.commit("Set length");

    let document = Document::from_json(&history.document().to_json()).unwrap();
    assert!(document == *history.document() && document.live_path() == Some(1));
    assert!((document.length_of(&[own]).unwrap() - 113.0).abs() < 1e-8);
    history.undo();
    assert!(
        (history.document().rules[0].reading(history.document()).unwrap().value - 105.0).abs()
            < 1e-8
    );
}

#[test]
fn an_offset_follows_a_split_by_itself_and_a_rule_when_it_is_told() {
    let corners = [(0.0, 0.0), (40.0, 0.0), (40.0, 30.0)];
    let path = Path::through(&corners.map(|(x, y)| Node::Corner(Complex::new(x, y))), false);
    let paths = vec![NamedPath::new(None, path.unwrap())];
    let mut history = History::new(Document::new(Units::Millimetres, paths));
    let old = history.document().paths.clone();
    history.edit(Edit::Offsets(vec![PathOffset::new(vec![old[0].id()], 2.0, false)]));
    let rule = Rule::new(RuleKind::Length, 70.0, Span::of_path(old[0].id()), vec![]);
    history.edit(Edit::Rules(vec![rule]));

    let parts = old[0].path.split_at(&[1]).into_iter().map(|part| old[0].rebuilt(part));
    history.edit(Edit::Exchange(vec![0], parts.enumerate().collect()));
    let document = history.document();
    let rule =
        document.rules[0].exchanged(&old, &document.paths.iter().collect::<Vec<_>>()).unwrap();
    assert!(rule.paths().count() == 2 && rule.holds(document));
    let task = document.offsets[0].task(document);
    assert_eq!((task.paths().collect::<Vec<_>>(), task.left_out().count()), (vec![0, 1], 0));
    assert_eq!(document.offsets[0].turned(|_| true).next().unwrap().distance, -2.0);

    let place = document.locate(rule.spans[0]).unwrap();
    let path = &document.paths[place.path].path;
    assert_eq!((place.segments(path).next_back(), place.curves(path).count()), (Some(0), 1));
    assert!(document.shapes().count() == 2 && !document.layers_where(|_| true).contains(&None));
}
