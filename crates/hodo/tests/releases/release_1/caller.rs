//! Small programs that use the libraries. Their figures are the paper's, or plain geometry.

use hodo_core::{Bound, Change, Complex, Locks, Method, Modification, Node, Path};
use hodo_doc::{
    Document, Edit, ExportOptions, Format, History, ImportOptions, Live, NamedPath, Place,
    Progress, Units,
};

#[test]
fn a_curve_is_read_reshaped_saved_and_undone() {
    let example = include_str!("../../../../../assets/curves/example-4.hodo");
    let mut history = History::new(Document::from_json(example).unwrap());
    let place = Place { path: 0, segment: 0 };
    let base = *history.document().segment(place).unwrap();

    let how = Modification::new(Method::Tangents { r: 1.0, phi: vec![0.0] }, Bound::on(0.25));
    let shown = how.solve(&base).unwrap()[0].segment;
    assert!((Change::between(&base, &shown).distance - 0.66255).abs() < 1e-5);

    let path = history.path_before(0).unwrap().with_segment(0, shown).unwrap();
    history.edit(Edit::Reshape(0, path));
    history.edit(Edit::Live(Some(Box::new(Live::new(place, base, how)))));
    history.commit("Reshape");

    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("wave.hodo");
    hodo_doc::save(history.document(), &file).unwrap();
    let loaded = hodo_doc::read(&file, &ImportOptions::default(), &Progress::default()).unwrap();
    assert_eq!((&loaded.document, loaded.deviation), (history.document(), None));

    history.undo();
    assert_eq!(history.document().segment(place), Some(&base));
}

#[test]
fn a_path_is_built_lengthened_exported_and_read_back() {
    let corners = [(0.0, 0.0), (40.0, 0.0), (40.0, 30.0)];
    let triangle = Path::through(&corners.map(|(x, y)| Node::Corner(Complex::new(x, y))), true);
    let triangle = triangle.unwrap();
    assert!((triangle.arc_length() - 120.0).abs() < 1e-12);
    let longer = triangle.with_length(125.0, Locks::NONE).unwrap();
    assert!((longer.node(2).unwrap() - Complex::new(40.0, 30.0)).norm() < 1e-9);

    let document =
        Document::new(Units::Millimetres, vec![NamedPath::new(Some("a".into()), longer)]);
    let folder = tempfile::tempdir().unwrap();
    let (file, mut options) = (folder.path().join("a.svg"), ExportOptions::default());
    options.tolerance = Some(1e-5);
    assert!(hodo_doc::export(&document, &file, &options, &Progress::default()).unwrap().is_empty());

    let (bytes, mut options) = (std::fs::read(file).unwrap(), ImportOptions::default());
    options.tolerance = Some(1e-5);
    let back = hodo_doc::read_bytes(&bytes, Format::Svg, &options, &Progress::default()).unwrap();
    let [named] = &back.document.paths[..] else { panic!("{:?}", back.document.paths) };
    assert_eq!((named.name.as_deref(), named.path.is_closed()), (Some("a"), true));
    assert!((named.path.arc_length() - 125.0).abs() < 1e-3);
}
