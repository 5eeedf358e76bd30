//! `hodo operation` and `hodo mark`.

use serde_json::{Value, json};

use super::Desk;

#[test]
fn marks_are_placed_by_share_by_length_and_in_series() {
    let desk = Desk::new();
    for (flags, expected) in [
        ("--at 0.25", &[80.0][..]),
        ("--span 1:2 --along -10", &[150.0]),
        ("--span 3:1 --at 0.5", &[20.0]),
        ("--count 4", &[0.0, 80.0, 160.0, 240.0]),
        ("--count 2 --kind tab", &[80.0, 240.0]),
        ("--every 100", &[0.0, 100.0, 200.0, 300.0]),
        ("--span 1:2 --every 25", &[125.0, 150.0]),
        ("--path 1 --count 3", &[20.0, 40.0, 60.0]),
        ("--path 1 --along -5 --every 30", &[75.0, 45.0, 15.0]),
    ] {
        desk.json(&format!("mark a.hodo {flags} -o b.hodo"));
        let marks = desk.json("info b.hodo")["marks"].clone();
        let along = marks
            .as_array()
            .unwrap()
            .iter()
            .map(|mark| (mark["along"].as_f64().unwrap() * 1e9).round() / 1e9);
        assert_eq!(Vec::from_iter(along), expected, "{flags}");
    }
    assert_eq!(desk.json("mark b.hodo --remove 1")["marks"], json!([]));
    for (flags, cause) in [
        ("--path 1 --along 81", "only 8"),
        ("--at 1.5", "from 0 to 1"),
        ("--every 0.01", "too small"),
        ("--path 2 --at 0", "no path 2"),
        ("--remove 0", "no mark 0"),
    ] {
        desk.fails(&format!("mark a.hodo {flags}"), "c.hodo", cause);
    }
}

#[test]
fn one_file_gives_a_router_job_and_a_laser_job() {
    let desk = Desk::new();
    let cut = "operation a.hodo --colour #ff0000 --do cut --kerf 0.2 --depth 3 --power 900";
    let (status, message) = desk.run(&format!("{cut} --tab-height 4 -o c.hodo")).unwrap_err();
    assert!(
        status == 2 && message.contains("tab height") && !desk.0.path().join("c.hodo").exists()
    );
    assert!(
        desk.run("operation a.hodo --layer Top --do cut")
            .unwrap_err()
            .1
            .contains("no layer \"Top\"")
    );

    desk.json("operation a.hodo --colour #ff0000 --do skip -o a.hodo");
    desk.json(&format!("{cut} --feed 300 -o a.hodo"));
    let report =
        desk.json("operation a.hodo --colour #0000ff --do score --depth 0.5 --power 200 -o a.hodo");
    assert_eq!(report["operations"], desk.json("info a.hodo")["operations"]);
    assert_eq!(
        (&report["operations"][0]["do"], &report["operations"][2]),
        (&json!("cut"), &Value::Null)
    );
    for (flags, wanted) in [
        (
            "--machine grbl --safe-z 8",
            &["G0 Z8.0", "M3 S200", "Z-0.5", "M3 S900", "Z-3.0", "F300.0", "X9.9"][..],
        ),
        ("--machine grbl-laser --origin corner", &["M4 S200", "M4 S900", "F300.0"]),
    ] {
        desk.json(&format!("convert a.hodo a.nc {flags}"));
        let program = std::fs::read_to_string(desk.0.path().join("a.nc")).unwrap();
        let rest =
            wanted.iter().try_fold(&program[..], |rest, word| Some(rest.split_once(word)?.1));
        assert!(rest.is_some(), "{program}");
    }
    assert_eq!(
        desk.json("operation a.hodo --colour #0000ff --remove")["operations"][1],
        Value::Null
    );
}
