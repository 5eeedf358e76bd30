//! Lists of points.

use hodo_core::{Complex, Join, Path};
use hodo_doc::{Format, Units};

use crate::samples::{assert_refused, c, load};

fn nodes(path: &Path) -> Vec<Complex> {
    (0..path.node_count()).map(|node| path.node(node).unwrap()).collect()
}

#[test]
fn every_spelling_gives_the_same_spline() {
    let expected = [c(0.0, 0.5), c(1234.5, -2.0), c(2000.0, 1.25)];
    for text in [
        "0,0.5\n1234.5,-2\n2000,1.25",
        "x,y\r\n0,.5\r\n\r\n1234.5,-2\r\n1234.5,-2\r\n,\r\n2e3,+1.25\r\n",
        "0 0.5\r  1234.5 \t -2\r2000   1.25\r",
        "0, 0.5,\n1234.5, -2,\n2000, 1.25,\n",
        "Seam, size 38\n\nY;X\n0,5;0\n−2;1.234,5\n1,250;2.000\n",
        "sep=;\n0;0,5\n1 234,5;-2\n2 000;1,25\n",
        "NACA 2412\n0 0,5\n1234,5 -2\n2000 1,25",
        "0\t0.5\n1,234.5\t-2\n2,000\t1.250",
        "\"x\",\"y\"\n\"0\",\"0,5\"\n\"1234,5\",\"-2\"\n\"2000\",\"1,25\"",
        "# from x and y readings\n# x y\n0 0.5\n# gap\n1234.5 -2\n2000 1.25",
        "id,note,pos_x,pos_y\n7,\"a, b\",0,0.5\n9,,1234.5,-2\nid,note,pos_x,pos_y\n8,c,2000,1.25",
        "x,y,note\n0,0.5,\"two\n9,9,lines\"\n1234.5,-2,12\" plate\n2000,1.25,\"a\n\"\"b\"",
        "x;y\n[-];[-]\n0;0.5\n1234.5;-2\n2000;1.25",
        "1,0,0.5\n2,1234.5,-2\n3,2000,1.25",
        "0,0.5,0\n1234.5,-2,0.0\n2000,1.25,0",
        "east;north\nA;0;0.5\nB;1234.5;-2\nC;2000;1.25",
        "(0, 0.5)\n(1234.5, -2)\n(2000, 1.25)",
        "x [cm] y [cm]\n0 0.05\n123.45 -0.2\n200 0.125",
    ] {
        let document =
            load(text, Format::Points).unwrap_or_else(|e| panic!("{text:?}: {e}")).document;
        let path = &document.paths[0].path;
        assert_eq!((document.paths.len(), path.node_count()), (1, 3), "{text:?}");
        assert!(nodes(path).iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-9), "{text:?}");
        assert_eq!(path.join(1), Some(Join::Curvature));
    }
}

#[test]
fn a_list_names_its_paths_and_unit_and_closes_by_returning() {
    let text = "path,x (in),y (in)\nloop,0,0\nloop,4,0\nloop,0,3\nloop,0,0\n'=cut,5,5\n,6,6\n";
    let document = load(text, Format::Points).unwrap().document;
    let summary: Vec<_> = document
        .paths
        .iter()
        .map(|p| (p.name.as_deref(), p.path.is_closed(), p.path.node_count()))
        .collect();
    assert_eq!(summary, [(Some("loop"), true, 3), (Some("=cut"), false, 2)]);
    assert_eq!(document.units, Units::Inches);
}

#[test]
fn what_is_ambiguous_or_wrong_is_named() {
    for (text, parts) in [
        ("1,5,2,5\n3,5,4,0\n", &["line 1", "ambiguous", "decimal"][..]),
        ("x,y\n1,2\n3,5,4\n", &["line 3", "ambiguous"]),
        ("1\t2\n1,234\t5\n", &["line 2", "\"1,234\" is ambiguous"]),
        ("5 1 2\n7 3 4\n", &["ambiguous", "header"]),
        ("x,y,z\n0,0,0\n1,1,1\n", &["line 3", "planar"]),
        ("x1 x,y,x2 x\n0,0,0\n1,1,1\n", &["more than one column"]),
        ("0,0\n1,abc\n2,2\n", &["line 2", "\"abc\""]),
        ("0,abc\n1,1\n2,2\n", &["line 1", "\"abc\""]),
        ("x,y\n#DIV/0!,0\n1,1\n2,2\n", &["line 2", "#DIV/0!"]),
        ("0,0\n1,1\n#N/A,#N/A\n", &["line 3", "#N/A"]),
        ("x\ty\nabout 0\t0\n1\t1\n", &["line 2", "about 0"]),
        ("0,0\n1,\n2,2\n", &["line 2", "y is missing"]),
        ("nan,0\n1,1\n2,2\n", &["line 1", "not finite"]),
        ("0,0\n1,1e999\n", &["line 2", "not finite"]),
        ("3,3\n3,3\n", &["2 different points"]),
        (&"1 ".repeat(9999), &["too long"]),
        ("1\n2\n3\n", &["no points"]),
    ] {
        assert_refused(load(text, Format::Points), parts);
    }
}

#[test]
fn an_airfoil_that_starts_at_its_nose_gets_the_same_tail() {
    for gap in [0.0, 0.004] {
        let side = |sign: f64| {
            let xs =
                (0..=20).map(|k| (1.0 - (f64::from(k) * std::f64::consts::PI / 20.0).cos()) / 2.0);
            xs.map(move |x| {
                format!("{x:.6} {:.6}\n", sign * (0.15 * x.sqrt() * (1.0 - x) + gap * x))
            })
        };
        let text: String = side(1.0).chain(side(-1.0).rev()).collect();
        let loaded = crate::samples::load(text, hodo_doc::Format::Points).unwrap();
        let path = &loaded.document.paths[0].path;
        let corners =
            (0..path.node_count()).filter(|&node| path.join(node) == Some(hodo_core::Join::Corner));
        let xs: Vec<_> = corners.map(|node| path.node(node).unwrap().re.round()).collect();
        assert!(loaded.is_airfoil && path.is_closed());
        assert_eq!(xs, if gap == 0.0 { &[1.0][..] } else { &[1.0, 1.0] });
    }
}
