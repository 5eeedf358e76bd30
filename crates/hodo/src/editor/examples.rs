//! The drawings in the Examples menu. They are ordinary files, built into the program.

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal => $file:literal,)*) => {
        [$(Example { name: $name, text: include_str!(concat!("../../../../assets/examples/", $file, ".hodo")) }),*]
    };
}

/// The editor opens on the first.
pub const EXAMPLES: [Example; 20] = examples![
    "First steps" => "first-steps",
    "Two seams" => "two-seams",
    "Cutter path" => "cutter-path",
    "Bent wire" => "bent-wire",
    "Linked sleeve" => "linked-sleeve",
    "Routed cable" => "routed-cable",
    "Noisy outline" => "noisy-outline",
    "Guitar body" => "guitar-body",
    "Graded tee" => "graded-tee",
    "Race track" => "race-track",
    "1 Orthogonal curves" => "paper-1",
    "2 Orthogonal PH cubics" => "paper-2",
    "3 Bernstein and Legendre forms" => "paper-3",
    "4 Tangents kept" => "paper-4",
    "4 Tangents kept (Legendre)" => "paper-4-legendre",
    "5 Ends kept" => "paper-5",
    "6 Ends and tangents kept" => "paper-6",
    "6 Ends and tangents kept in a loop" => "paper-6-loop",
    "7 Length added" => "paper-7",
    "8 Length added to a loop" => "paper-8",
];

/// Those from here on are the paper's.
pub const FIRST_OF_PAPER: usize = 10;
