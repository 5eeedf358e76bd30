//! Matched marks, folds and angles.

use serde_json::{Value, json};

use super::Desk;

/// `p.hodo` has half a front, whose edges are the hem, the side, the armhole, the shoulder, the
/// neck and the centre; and a sleeve, whose edge from node 2 to node 4 or later is the cap.
fn pattern() -> Desk {
    let desk = Desk::new();
    let svg = "<svg width='900mm' height='500mm' viewBox='0 0 900 500' fill='none' stroke='black'>\
        <path d='M0 450H240L230 250C190 240 170 160 190 60L80 20C70 70 40 90 0 95Z'/>\
        <path d='M450 450H650L670 250C560 100 540 100 430 250Z'/></svg>";
    std::fs::write(desk.0.path().join("p.svg"), svg).unwrap();
    desk.json("convert p.svg p.hodo");
    desk
}

impl Desk {
    /// The node of a path of `p.hodo` that is at a point of the SVG.
    fn node(&self, path: usize, [x, y]: [f64; 2]) -> usize {
        let info = self.json("info p.hodo");
        let is_there = |segment: &Value| {
            (number(&segment["start"][0]) - x).hypot(number(&segment["start"][1]) - (500.0 - y))
                < 1e-3
        };
        info["paths"][path]["segments"].as_array().unwrap().iter().position(is_there).unwrap()
    }

    fn armhole(&self) -> [usize; 2] {
        [[230.0, 250.0], [190.0, 60.0]].map(|at| self.node(0, at))
    }

    fn cap(&self) -> [usize; 2] {
        [[670.0, 250.0], [430.0, 250.0]].map(|at| self.node(1, at))
    }

    fn edit(&self, command: &str, flags: &str) -> Value {
        self.json(&format!("{command} p.hodo {flags} -o p.hodo"))
    }

    #[track_caller]
    fn refuses(&self, command: &str, flags: &str, cause: &str) {
        self.fails(&format!("{command} p.hodo {flags}"), "no.hodo", cause);
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The length from the start of a path to a node.
fn length_to(info: &Value, path: usize, node: usize) -> f64 {
    info["paths"][path]["segments"].as_array().unwrap()[..node]
        .iter()
        .map(|s| number(&s["length"]))
        .sum()
}

#[test]
fn a_caps_ease_is_set_from_notch_to_notch_and_the_notches_stay_matched() {
    let desk = pattern();
    let ([a, b], [c, d]) = (desk.armhole(), desk.cap());
    desk.edit("mark", &format!("--span {a}:{b} --along 60"));
    desk.edit("mark", &format!("--span {a}:{b} --along -30"));
    desk.edit("mark", &format!("--path 1 --span {c}:{d} --match 0 --ease 2"));
    desk.edit("mark", &format!("--path 1 --span {c}:{d} --at 0.5"));
    desk.edit("rule", "--path 1 --span m2:m3 --equal 0@m0:m1 --ease 6");
    let [a, b] = desk.armhole();
    desk.edit("modify", &format!("--span {a}:{b} --method push --r 1 --phi 180deg --lock ends"));

    let info = desk.json("info p.hodo");
    let along = [0, 1, 2, 3].map(|k| number(&info["marks"][k]["along"]));
    let ([a, b], [c, _]) = (desk.armhole(), desk.cap());
    for (found, wanted) in [
        (along[0] - length_to(&info, 0, a), 60.0),
        (length_to(&info, 0, b) - along[1], 30.0),
        (along[2] - length_to(&info, 1, c), 62.0),
        (along[3] - along[2], along[1] - along[0] + 6.0),
    ] {
        assert!((found / wanted - 1.0).abs() < 1e-9, "{found} is not {wanted}");
    }
}

#[test]
fn a_mark_with_no_room_is_broken_and_comes_back() {
    let desk = pattern();
    let set = |to: f64| {
        let [a, b] = desk.armhole();
        desk.edit("modify", &format!("--span {a}:{b} --method set-length --to {to} --lock ends"));
        desk.json("info p.hodo")["marks"][0].clone()
    };
    set(230.0);
    let [a, b] = desk.armhole();
    desk.edit("mark", &format!("--span {a}:{b} --along 220"));
    let broken = set(210.0);
    assert_eq!((&broken["broken"], &broken["at"]), (&json!(true), &Value::Null));
    assert!(desk.json("convert p.hodo p.dxf")["warnings"].to_string().contains("too short"));
    desk.refuses("mark", "--path 1 --match 0", "broken");
    desk.refuses("mark", "--path 1 --span m0:1 --at 0.5", "on path 0");
    assert_eq!(set(225.0)["broken"], json!(false));
}

#[test]
fn a_folded_front_is_smooth_and_is_written_whole() {
    let desk = pattern();
    let ([a, b], centre) = (desk.armhole(), desk.node(0, [0.0, 95.0]));
    desk.refuses("fold", &format!("--span {a}:{b}"), "straight edge");
    desk.refuses("fold", "--remove", "no fold");
    desk.edit("mark", &format!("--span {a}:{b} --at 0.4"));
    desk.edit("fold", &format!("--span {centre}:0 --square"));
    desk.refuses(
        "modify",
        &format!("--span {centre}:0 --method push --r 1 --phi 0 --lock ends"),
        "fold",
    );

    desk.json("convert p.hodo whole.hodo --unfold");
    let [half, whole] = ["p", "whole"].map(|name| desk.json(&format!("info {name}.hodo")));
    let length = |info: &Value| number(&info["paths"][0]["length"]);
    assert!((length(&whole) - 2.0 * (length(&half) - 355.0)).abs() < 1e-3);
    let [own, image] = [0, 1].map(|k| [0, 1].map(|axis| number(&whole["marks"][k]["at"][axis])));
    assert!((own[0] + image[0]).hypot(own[1] - image[1]) < 1e-9);
    let neck = &half["paths"][0]["segments"][desk.node(0, [0.0, 95.0]) - 1];
    assert!((number(&neck["control_points"][4][1]) - number(&neck["end"][1])).abs() < 1e-8);
}

#[test]
fn two_corners_flow_and_a_wrong_angle_is_refused() {
    let desk = pattern();
    let flows = format!("--node {} --flows 1@{}", desk.armhole()[0], desk.cap()[0]);
    let rule = &desk.edit("rule", &flows)["rules"][0];
    assert_eq!((&rule["kind"], &rule["holds"]), (&json!("flows"), &json!(true)));
    assert!((number(&rule["value"]) - std::f64::consts::PI).abs() < 1e-9);
    desk.refuses("rule", "--node 1 --angle 400deg", "below 360°");
    desk.refuses("rule", "--node 99 --angle 90deg", "no node 99");
    desk.refuses("rule", "--node 1 --flows 0@1", "corner");
}
