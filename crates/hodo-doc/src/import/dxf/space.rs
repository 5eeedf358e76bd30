//! From an entity's coordinates to the drawing's. DXF has three dimensions; we look down on them.

use hodo_core::Complex;
use nalgebra::{Matrix3, Vector3};

use super::record::Record;
use crate::FileError;

/// A normal this near to the z axis takes its x axis from the world's y: the arbitrary axis rule.
const NEAR_Z: f64 = 1.0 / 64.0;
/// A plane that leans by less than this many radians is level.
const LEVEL: f64 = 1e-6;

/// An affine map into the world.
#[derive(Clone, Copy)]
pub(super) struct Space {
    axes: Matrix3<f64>,
    origin: Vector3<f64>,
}

impl Space {
    pub fn world() -> Self {
        Self { axes: Matrix3::identity(), origin: Vector3::zeros() }
    }

    /// Looking down on a point.
    pub fn point(&self, point: Vector3<f64>) -> Complex {
        self.vector(point) + Complex::new(self.origin.x, self.origin.y)
    }

    pub fn vector(&self, vector: Vector3<f64>) -> Complex {
        let placed = self.axes * vector;
        Complex::new(placed.x, placed.y)
    }

    pub fn height(&self, point: Vector3<f64>) -> f64 {
        (self.axes * point + self.origin).z
    }

    /// Whether its own x and y do not lie flat.
    pub fn leans(&self) -> bool {
        (0..2).any(|k| self.axes[(2, k)].abs() > LEVEL * self.axes.column(k).norm())
    }

    /// By how much it magnifies lengths in its plane, on average.
    pub fn magnification(&self) -> f64 {
        (self.vector(Vector3::x()).conj() * self.vector(Vector3::y())).im.abs().sqrt()
    }

    /// The plane in which a flat entity is written. One that is mirrored has its normal along −z.
    pub fn plane_of(&self, record: &Record) -> Result<Self, FileError> {
        let z = normal(record)?;
        let guide =
            if z.x.abs() < NEAR_Z && z.y.abs() < NEAR_Z { Vector3::y() } else { Vector3::z() };
        let x = guide.cross(&z).normalize();
        Ok(self.mapped(Matrix3::from_columns(&[x, z.cross(&x), z])))
    }

    /// The space that an insert moves and turns its block to, and the scales that it gives that.
    pub fn of_insert(&self, insert: &Record) -> Result<(Self, Vector3<f64>), FileError> {
        // Programs write a scale of 0 for one that they do not use.
        let scale =
            |code| insert.real(code, 1.0).map(|scale| if scale == 0.0 { 1.0 } else { scale });
        let turned = self.plane_of(insert)?.moved(insert.point(10)?).turned(insert.real(50, 0.0)?);
        Ok((turned, Vector3::new(scale(41)?, scale(42)?, scale(43)?)))
    }

    pub fn moved(&self, shift: Vector3<f64>) -> Self {
        Self { origin: self.origin + self.axes * shift, ..*self }
    }

    pub fn turned(&self, degrees: f64) -> Self {
        let Complex { re, im } = turn(degrees);
        self.mapped(Matrix3::new(re, -im, 0.0, im, re, 0.0, 0.0, 0.0, 1.0))
    }

    pub fn stretched(&self, factors: Vector3<f64>) -> Self {
        self.mapped(Matrix3::from_diagonal(&factors))
    }

    fn mapped(&self, inner: Matrix3<f64>) -> Self {
        Self { axes: self.axes * inner, ..*self }
    }
}

/// The unit normal of an entity's plane.
pub(super) fn normal(record: &Record) -> Result<Vector3<f64>, FileError> {
    let given =
        Vector3::new(record.real(210, 0.0)?, record.real(220, 0.0)?, record.real(230, 1.0)?);
    Ok(given.try_normalize(0.0).unwrap_or(Vector3::z()))
}

/// The unit vector at an angle, exact at right angles, so that upright lines stay upright.
pub(super) fn turn(degrees: f64) -> Complex {
    let quarters = (degrees / 90.0).round();
    Complex::cis((degrees - 90.0 * quarters).to_radians())
        * Complex::I.powi(quarters.rem_euclid(4.0) as i32)
}
