//! Lengths, points and outlines. `x` grows to the right, and `y` downwards.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// A distance on paper.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Length(f32);

/// A length in PostScript points, of which an inch has 72.
pub const fn pt(points: f32) -> Length {
    Length(points)
}

impl Length {
    pub const ZERO: Self = Self(0.0);
    /// More than the error of adding up the widths in a line, and too little to see.
    pub const TOLERANCE: Self = Self(0.01);

    /// The length in points, rounded to a hundredth, as it is written to a file.
    pub fn to_points(self) -> f32 {
        (self.0 * 100.0).round() / 100.0
    }

    pub fn min(self, other: Self) -> Self {
        Self(self.0.min(other.0))
    }

    pub fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }
}

impl Add for Length {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Length {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Length {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Length {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Mul<f32> for Length {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self(self.0 * factor)
    }
}

impl Div<f32> for Length {
    type Output = Self;
    fn div(self, divisor: f32) -> Self {
        Self(self.0 / divisor)
    }
}

impl Div for Length {
    type Output = f32;
    fn div(self, other: Self) -> f32 {
        self.0 / other.0
    }
}

impl Sum for Length {
    fn sum<I: Iterator<Item = Self>>(lengths: I) -> Self {
        lengths.fold(Self::ZERO, Add::add)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: Length,
    pub y: Length,
}

pub const fn point(x: Length, y: Length) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

/// A step along an outline. A `Move` closes the contour before it, and so does the outline's end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Segment<P = Point> {
    Move(P),
    Line(P),
    /// A cubic Bézier curve: two control points, and the end.
    Curve([P; 3]),
}

impl<P> Segment<P> {
    pub fn polygon(corners: impl IntoIterator<Item = P>) -> Box<[Self]> {
        let mut corners = corners.into_iter();
        corners.next().map(Self::Move).into_iter().chain(corners.map(Self::Line)).collect()
    }

    pub fn map<Q>(self, mut convert: impl FnMut(P) -> Q) -> Segment<Q> {
        match self {
            Self::Move(to) => Segment::Move(convert(to)),
            Self::Line(to) => Segment::Line(convert(to)),
            Self::Curve(points) => Segment::Curve(points.map(convert)),
        }
    }
}
