//! A region cut into triangles, ready to be filled at any zoom.

use hodo_core::{Complex, Region};
use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::{Path, Polygon};
use lyon_tessellation::{FillOptions, FillTessellator, VertexBuffers, geometry_builder};

use crate::editor::session::bounds_of;

/// The tessellator works in f32 with absolute tolerances, so it gets the region at this size.
const WORKING_SIZE: f64 = 1000.0;

#[derive(Default)]
pub struct Area {
    pub region: Region,
    pub vertices: Vec<Complex>,
    pub indices: Vec<u32>,
}

impl Area {
    pub fn new(region: Region) -> Self {
        let mut area = Self { region, ..Self::default() };
        let Some([low, high]) = bounds_of(area.rings().flatten().copied()) else { return area };
        let unit = (high - low).l1_norm().max(f64::MIN_POSITIVE) / WORKING_SIZE;
        let mut outline = Path::builder();
        for ring in area.rings() {
            let local = ring.iter().map(|p| (p - low) / unit);
            let points: Vec<_> = local.map(|p| point(p.re as f32, p.im as f32)).collect();
            outline.add_polygon(Polygon { points: &points, closed: true });
        }
        let mut buffers = VertexBuffers::<Point, u32>::new();
        let position = |vertex: lyon_tessellation::FillVertex| vertex.position();
        let mut output = geometry_builder::BuffersBuilder::new(&mut buffers, position);
        let options = FillOptions::even_odd().with_tolerance(1e-3);
        // If this fails, the outline is still drawn.
        if FillTessellator::new().tessellate_path(&outline.build(), &options, &mut output).is_ok() {
            let restore = |p: &Point| low + Complex::new(p.x.into(), p.y.into()) * unit;
            area.vertices = buffers.vertices.iter().map(restore).collect();
            area.indices = buffers.indices;
        }
        area
    }

    pub fn rings(&self) -> impl Iterator<Item = &Vec<Complex>> {
        self.region.polygons().iter().flatten()
    }
}
