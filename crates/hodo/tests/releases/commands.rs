//! Commands with what a release answered, one to a line of its `commands.jsonl`.
//!
//! A later release may add keys, and say other things in its notes.

use std::fs;
use std::process::Command;

use serde_json::Value;

/// The solvers' results agree to this share of their size, on any machine.
const SAME: f64 = 1e-6;

const FILES: [(&str, &str); 9] = [
    ("4.hodo", include_str!("../../../../assets/curves/example-4.hodo")),
    ("5.hodo", include_str!("../../../../assets/curves/example-5.hodo")),
    ("6.hodo", include_str!("../../../../assets/curves/example-6.hodo")),
    ("frozen.hodo", include_str!("../../../hodo-doc/tests/frozen/version-1.hodo")),
    ("all.hodo", include_str!("../../../hodo-doc/tests/frozen/version-1-everything.hodo")),
    ("sleeve.hodo", include_str!("../../../hodo-doc/tests/frozen/version-1-sleeve.hodo")),
    ("cable.hodo", include_str!("../../../hodo-doc/tests/frozen/version-1-cable.hodo")),
    ("px.svg", "<svg height='50'><path id='a' d='M10 10H40V30Z'/><path d='M0 0h9'/></svg>"),
    ("points.csv", "x (cm),y (cm)\n0,0\n1,1\n3,0\n"),
];

/// `null` in the record stands for any value, as do the sentences of notes and warnings.
fn check(found: &Value, recorded: &Value, place: &str) {
    match (found, recorded) {
        (_, Value::Null) => {}
        (Value::Number(a), Value::Number(b)) => {
            let (a, b) = (a.as_f64().unwrap(), b.as_f64().unwrap());
            assert!((a - b).abs() <= SAME * (1.0 + b.abs()), "{place}: {a}, not {b}");
        }
        (Value::Array(_), _) if place.ends_with("/notes") || place.ends_with("/warnings") => {}
        (Value::Array(a), Value::Array(b)) => {
            assert_eq!(a.len(), b.len(), "{place}");
            (0..a.len()).for_each(|i| check(&a[i], &b[i], &format!("{place}/{i}")));
        }
        (Value::Object(a), Value::Object(b)) => {
            for (key, value) in b {
                let found = a.get(key).unwrap_or_else(|| panic!("{place} lacks {key}"));
                check(found, value, &format!("{place}/{key}"));
            }
        }
        _ => assert_eq!(found, recorded, "{place}"),
    }
}

#[test]
fn every_recorded_command_gives_the_same_answer() {
    let folder = tempfile::tempdir().unwrap();
    FILES.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
    let records =
        [include_str!("release_1/commands.jsonl"), include_str!("release_2/commands.jsonl")];
    for line in records.into_iter().flat_map(str::lines) {
        let record: Value = serde_json::from_str(line).unwrap();
        let arguments = record["run"].as_str().unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_hodo"));
        let output = command.args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code().unwrap(), record["status"], "{arguments}: {errors}");
        if !record["prints"].is_null() {
            check(&serde_json::from_slice(&output.stdout).unwrap(), &record["prints"], arguments);
        }
    }
}
