//! `hodo motion`, `hodo airfoil`, and the running time of G-code.

use serde_json::{Value, json};

use super::Desk;

fn assert_near(value: &Value, wanted: f64, within: f64) {
    assert!((value.as_f64().unwrap() - wanted).abs() <= within, "{value} is not {wanted}");
}

#[test]
fn set_points_follow_a_trapezoid_and_the_limits_are_stored() {
    let desk = Desk::new();
    let report =
        desk.json("motion a.hodo --path 1 --speed 20 --accel 10 --brake 20 --every 0.4 -o a.csv");
    // The line is 80 long: 20 to speed up, 50 at the top speed, and 10 to stop.
    assert_near(&report["time"], 2.0 + 2.5 + 1.0, 1e-9);
    assert_eq!((&report["top_speed"], &report["least_speed"]), (&json!(20.0), &json!(0.0)));
    let table = std::fs::read_to_string(desk.0.path().join("a.csv")).unwrap();
    assert!(
        table.starts_with("t,s,x,y,heading,curvature,speed,acceleration\n")
            && table.lines().count() == 16
    );
    for line in table.lines().skip(1) {
        let row = Vec::from_iter(line.split(',').map(|cell| cell.parse::<f64>().unwrap()));
        let [s, speed, rate] = match row[0] {
            t @ ..1.99 => [5.0 * t * t, 10.0 * t, 10.0],
            1.99..2.01 => [20.0, 20.0, row[7]],
            t @ ..4.5 => [20.0 * t - 20.0, 20.0, 0.0],
            t => [80.0 - 10.0 * (5.5 - t).powi(2), 20.0 * (5.5 - t), -20.0],
        };
        let wanted = [s, 20.0 + s, 40.0, 0.0, 0.0, speed, rate];
        assert!(row[1..].iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-9), "{line}");
    }

    // The rectangle stops at each corner.
    desk.json("motion a.hodo --speed 20 --accel 10 --grip 5 -o b.hodo");
    assert_near(&desk.json("motion b.hodo")["time"], 320.0 / 20.0 + 4.0 * 2.0, 1e-9);
    assert_near(&desk.json("motion b.hodo --accel 20")["time"], 320.0 / 20.0 + 4.0, 1e-9);
    assert_eq!(desk.json("info b.hodo")["paths"][0]["motion"]["grip"], 5.0);
}

#[test]
fn a_bad_limit_is_refused_by_its_flag() {
    let desk = Desk::new();
    for (flags, cause) in [
        ("--speed 0 --accel 1", "--speed"),
        ("--speed 1 --accel -1", "--accel"),
        ("--speed 1 --accel 1 --brake nan", "--brake"),
        ("--speed 1 --accel 1 --grip inf", "--grip"),
        ("--speed 1 --accel 1 --every 1e-9", "too many rows"),
        ("--speed 1", "no stored limits"),
    ] {
        desk.fails(&format!("motion a.hodo {flags}"), "a.csv", cause);
    }
}

#[test]
fn the_running_time_counts_the_speeding_up() {
    let desk = Desk::new();
    desk.json("operation a.hodo --colour #ff0000 --do skip -o a.hodo");
    desk.json("operation a.hodo --colour #0000ff --do score --feed 1200 --power 9 -o a.hodo");
    let report = desk.json("convert a.hodo a.nc --machine grbl-laser --accel 50 --rapid 600");
    let (rapid, cut) = (20f64.hypot(40.0) / 10.0 + 10.0 / 50.0, 80.0 / 20.0 + 20.0 / 50.0);
    assert_near(&report["time"], rapid + cut, 1e-6);
    assert_eq!(desk.json("convert a.hodo a.pdf")["time"], Value::Null);
}

#[test]
fn an_airfoil_gets_a_thickness_and_is_written() {
    let desk = Desk::new();
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/../hodo-doc/tests/cases/airfoil-selig.dat");
    std::fs::copy(case, desk.0.path().join("a.dat")).unwrap();
    let before = desk.json("info a.dat")["paths"][0]["airfoil"].clone();
    assert_near(&before["thickness"], 0.12, 3e-4);
    desk.json("airfoil a.dat --thickness 9% -o b.dat");
    let after = desk.json("airfoil b.dat");
    assert_near(&after["thickness"], 0.09, 1e-5);
    assert_near(&after["camber"], before["camber"].as_f64().unwrap(), 1e-5);
    assert_eq!(desk.json("info a.hodo")["paths"][0]["airfoil"], Value::Null);
    assert!(desk.run("airfoil a.hodo").unwrap_err().1.contains("not an airfoil"));
}
