//! A made-up garment file in Gerber's manner. The editor's benchmark uses it too.

use hodo_core::Complex;

/// The vertices of the outline at which the armhole starts and ends, and the one that has its notch.
pub const ARMHOLE: [usize; 2] = [3, 16];
pub const NOTCH: usize = 8;

/// The edges of half a front in millimetres, anticlockwise: the hem, the side, the armhole, the
/// shoulder, the neck and the centre. `grade` is the number of sizes above the sample size.
pub fn edges(piece: usize, grade: f64) -> Vec<Vec<Complex>> {
    let wide = 1.0 + 0.004 * piece as f64 + 0.035 * grade;
    let at = |x: f64, y: f64| Complex::new(x * wide, y * (1.0 + 0.02 * grade));
    let curve = |[a, b, c, d]: [Complex; 4], steps: u32| {
        let point = |t: f64| {
            let s = 1.0 - t;
            s * s * (s * a + 3.0 * t * b) + t * t * (3.0 * s * c + t * d)
        };
        (0..=steps).map(|k| point(f64::from(k) / f64::from(steps))).collect()
    };
    vec![
        vec![at(0., 0.), at(250., 0.)],
        vec![at(250., 0.), at(250., 200.), at(250., 400.)],
        curve([at(250., 400.), at(185., 405.), at(185., 520.), at(210., 630.)], 13),
        vec![at(210., 630.), at(90., 680.)],
        curve([at(90., 680.), at(80., 620.), at(50., 590.), at(0., 590.)], 8),
        vec![at(0., 590.), at(0., 0.)],
    ]
}

/// The edges of a sew line that runs `by` inside the outline.
fn inset(edges: &[Vec<Complex>], by: f64) -> Vec<Vec<Complex>> {
    let ring: Vec<_> = edges.iter().flat_map(|edge| &edge[..edge.len() - 1]).copied().collect();
    let moved = |point: &Complex| {
        let (k, count) = (ring.iter().position(|own| own == point).unwrap_or(0), ring.len());
        let [a, b] = [point - ring[(k + count - 1) % count], ring[(k + 1) % count] - point]
            .map(|step| step / step.norm());
        point + Complex::I * by * (a + b) / (1.0 + (a * b.conj()).re)
    };
    edges.iter().map(|edge| edge.iter().map(moved).collect()).collect()
}

/// The pieces `P0`, `P1`, … in the sizes `S0`, `S1`, …, all on top of each other. The middle size is the
/// sample. Each has a grain line, a drill hole, and a sew line if the allowance is not 0.
pub fn text(
    pieces: usize,
    sizes: usize,
    allowance: f64,
    place: impl Fn(Complex) -> Complex,
) -> String {
    let xy = |code: u32, point: Complex| {
        format!("{code} {:.4}|{} {:.4}", place(point).re, code + 10, place(point).im)
    };
    let label =
        |words: String| format!("0 TEXT|8 1|{}|40 5|1 {words}", xy(10, Complex::new(90., 300.)));
    let (mut groups, mut inserts) =
        (vec!["0 SECTION|2 HEADER|0 ENDSEC|0 SECTION|2 BLOCKS".to_owned()], Vec::new());
    for (piece, size) in (0..pieces).flat_map(|piece| (0..sizes).map(move |size| (piece, size))) {
        let (outline, is_sample) =
            (edges(piece, size as f64 - (sizes / 2) as f64), size == sizes / 2);
        groups.push(format!("0 BLOCK|8 0|2 P{piece}_S{size}|70 64|10 0|20 0"));
        groups.extend([format!("Piece Name: P{piece}"), format!("SIZE: S{size}")].map(label));
        groups.extend(is_sample.then(|| label("Quantity: 1,1".to_owned())));
        let sew = if allowance == 0.0 { Vec::new() } else { inset(&outline, allowance) };
        for (layer, edge) in
            outline.iter().map(|edge| (1, edge)).chain(sew.iter().map(|edge| (14, edge)))
        {
            groups.push(format!("0 POLYLINE|8 {layer}|66 1|70 0"));
            groups.extend(edge.iter().map(|&at| format!("0 VERTEX|8 {layer}|{}", xy(10, at))));
            groups.push("0 SEQEND".to_owned());
            for (k, &at) in edge.iter().enumerate().filter(|_| is_sample) {
                let layer = if k == 0 || k == edge.len() - 1 { 2 } else { 3 };
                groups.push(format!("0 POINT|8 {layer}|{}", xy(10, at)));
            }
        }
        groups.extend(
            is_sample.then(|| {
                format!("0 POINT|8 4|{}|30 4|39 0", xy(10, outline[2][NOTCH - ARMHOLE[0]]))
            }),
        );
        let [from, to] = [100.0, 250.0].map(|y| Complex::new(100.0, y));
        groups.push(format!(
            "0 LINE|8 7|{}|{}|0 POINT|8 13|{}|0 ENDBLK",
            xy(10, from),
            xy(11, to),
            xy(10, 2.0 * to - from)
        ));
        inserts.push(format!("0 INSERT|8 1|2 P{piece}_S{size}|10 0|20 0"));
    }
    groups.push("0 ENDSEC|0 SECTION|2 ENTITIES".to_owned());
    groups.extend([format!("Sample Size: S{}", sizes / 2), "Units: METRIC".to_owned()].map(label));
    groups.extend(inserts.into_iter().chain(["0 ENDSEC|0 EOF".to_owned()]));
    groups
        .iter()
        .flat_map(|record| record.split('|'))
        .map(|group| group.replacen(' ', "\n", 1) + "\n")
        .collect()
}
