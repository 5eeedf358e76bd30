//! DXF of lines and arcs, and what G-code tells a machine.

use hodo_doc::{Format, NamedPath};

use super::*;
use crate::samples::{case, load, load_with, svg};

/// The kind and the groups of each entity.
fn entities(text: &str) -> Vec<(String, Vec<(u32, f64)>)> {
    let lines: Vec<_> =
        text.lines().map(str::trim).skip_while(|line| *line != "ENTITIES").skip(1).collect();
    let mut all: Vec<(String, Vec<_>)> = Vec::new();
    for group in lines.chunks(2).take_while(|group| group[1] != "ENDSEC") {
        match group[0].parse().unwrap() {
            0 => all.push((group[1].to_owned(), Vec::new())),
            code => {
                all.last_mut().unwrap().1.extend(group[1].parse().ok().map(|value| (code, value)))
            }
        }
    }
    all
}

fn values(groups: &[(u32, f64)], code: u32) -> Vec<f64> {
    groups.iter().filter(|group| group.0 == code).map(|group| group.1).collect()
}

#[test]
fn a_square_is_one_closed_polyline_and_its_outset_has_four_arcs() {
    let document = case("square.svg").document;
    let dxf = |outset, explode| {
        entities(
            &exported(&document, "a.dxf", |o| {
                (o.arcs, o.explode, o.outset) = (true, explode, outset)
            })
            .unwrap()
            .0,
        )
    };
    let [(kind, groups)] = &dxf(None, false)[..] else { panic!() };
    assert_eq!(
        (&**kind, values(groups, 90), values(groups, 70), values(groups, 42)),
        ("LWPOLYLINE", vec![4.0], vec![1.0], vec![])
    );

    let bulges = values(&dxf(Some(2.0), false)[0].1, 42);
    assert!(
        bulges.len() == 4 && bulges.iter().all(|bulge| (bulge - (2f64.sqrt() - 1.0)).abs() < 1e-12)
    );
    let kinds: Vec<_> = dxf(Some(2.0), true).into_iter().map(|entity| entity.0).collect();
    assert_eq!(kinds, ["ARC", "LINE"].repeat(4));
}

#[test]
fn circles_and_arcs_go_out_as_they_came_and_so_do_their_offsets() {
    let shapes =
        "<circle cx='20' cy='20' r='5'/><path d='M40 10 A10 10 0 1 1 30 20'/><path d='M0 0L3 4'/>";
    let mut document = load(svg(&format!("<g fill='none' stroke='red'>{shapes}</g>")), Format::Svg)
        .unwrap()
        .document;
    document.paths.push(NamedPath::new(
        None,
        Path::arc(c(0.0, 0.0), c(1.0, 2.0), 7.0, -std::f64::consts::TAU, 1e-4).unwrap(),
    ));
    for distance in [0.0, 1.0] {
        let found = entities(
            &exported(&document, "a.dxf", |o| (o.arcs, o.offset) = (true, Some(distance)))
                .unwrap()
                .0,
        );
        assert_eq!(
            found.iter().map(|entity| &*entity.0).collect::<Vec<_>>(),
            ["CIRCLE", "ARC", "LINE", "CIRCLE"]
        );
        for (entity, radius) in [(0, 5.0), (1, 10.0), (3, 7.0)] {
            assert!((values(&found[entity].1, 40)[0] - (radius - distance)).abs() < 1e-9);
        }
        let angles = [50, 51].map(|code| values(&found[1].1, code)[0]);
        assert!((angles[0] - 180.0).abs() + (angles[1] - 90.0).abs() < 1e-7, "{angles:?}");
    }
}

#[test]
fn polylines_are_within_the_tolerance() {
    for (segment, tolerance, _) in cases(21, 40) {
        let path = Path::from(segment);
        let text = exported(&drawing([path.clone()]), "a.dxf", |o| {
            (o.arcs, o.tolerance) = (true, Some(tolerance))
        })
        .unwrap()
        .0;
        let read = load_with(text, Format::Dxf, |o| o.tolerance = Some(tolerance / 50.0))
            .unwrap()
            .document
            .paths
            .remove(0)
            .path;
        for (a, b) in [(&path, &read), (&read, &path)] {
            assert!(points_of(a, 20).all(|p| distance_to(b, p) <= 1.02 * tolerance), "{segment:?}");
        }
    }
}

#[test]
fn a_program_states_its_power_and_ends_with_the_tool_off() {
    let run = |set: fn(&mut hodo_doc::ExportOptions)| {
        exported(&case("square.svg").document, "a.ngc", set).unwrap()
    };
    assert!(run(|_| {}).1[0].contains("--power"));
    assert!(run(|o| o.tool_on = Some("m04 (starts)".to_owned())).1[0].contains("--power"));
    assert!(run(|o| o.tool_on = Some("M4 S255".to_owned())).1.is_empty());
    assert!(run(|o| o.tool_on = Some("G1 Z-1 F50".to_owned())).1.is_empty());
    let (program, warnings) = run(|o| o.power = Some(750.0));
    assert!(
        warnings.is_empty() && program.contains("\nM3 S750\n") && program.ends_with("\nM5\nM2\n")
    );
    let (program, _) = run(|o| {
        (o.tool_on, o.tool_off, o.power) =
            (Some("M3\nG1 Z-1".to_owned()), Some("G0 Z5".to_owned()), Some(9e3))
    });
    assert!(program.contains("\nS9000\nM3\n") && program.ends_with("\nG0 Z5\nM5\nM2\n"));
}

#[test]
fn no_arc_is_too_small_for_linuxcnc() {
    for tolerance in [None, Some(1e-4)] {
        let program =
            exported(&case("near-cusp.svg").document, "a.ngc", |o| o.tolerance = tolerance)
                .unwrap()
                .0;
        let arcs: Vec<_> = program.lines().filter(|line| line.contains(" I")).collect();
        let word = |line: &str, letter| {
            line.split(' ')
                .find_map(|word| word.strip_prefix(letter))
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        assert!(
            arcs.len() > 4
                && arcs.iter().all(|line| word(line, 'I').hypot(word(line, 'J')) > 0.00127)
        );
    }
}
