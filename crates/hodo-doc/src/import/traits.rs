use hodo_core::{MotionLimits, Path};

use crate::model::Unknown;
use crate::{NamedPath, Style};

/// All that a path has besides its curve.
#[derive(Clone, Default)]
pub(super) struct Traits {
    pub name: Option<String>,
    pub layer: Option<String>,
    pub style: Style,
    pub shape: Option<u32>,
    pub motion: Option<MotionLimits>,
    pub unknown: Unknown,
}

impl Traits {
    pub fn of(named: &NamedPath) -> Self {
        let NamedPath { name, layer, style, shape, unknown, .. } = named;
        let (name, layer, style) = (name.clone(), layer.clone(), style.clone());
        Self { name, layer, style, shape: *shape, motion: named.motion, unknown: unknown.clone() }
    }

    pub fn onto(self, path: Path) -> NamedPath {
        let Self { name, layer, style, shape, motion, unknown } = self;
        NamedPath { layer, style, shape, motion, unknown, ..NamedPath::new(name, path) }
    }
}
