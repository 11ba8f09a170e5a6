//! Distances on a terminal, and their relation to roff's basic units.
//!
//! roff computes in basic units, 240 to the inch. A column is 24 of them, and a row is 40.

use std::ops::{Add, AddAssign, Neg, Sub, SubAssign};

/// The result of a sum that has overflowed. A rarely taken branch to this is cheaper than
/// `saturating_add`.
#[cold]
#[inline(never)]
fn saturated(first: i32) -> i32 {
    if first < 0 { i32::MIN } else { i32::MAX }
}

macro_rules! distance {
    ($(#[$doc:meta])* $name:ident, $units:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
        pub struct $name(pub i32);

        impl $name {
            pub const ZERO: Self = Self(0);
            pub const ONE: Self = Self(1);
            /// The number of basic units in one column or row.
            pub const UNITS: i32 = $units;

            /// Rounds as groff does: to the nearest, and halves toward zero.
            pub fn from_units(units: i32) -> Self {
                let magnitude = units.saturating_abs().saturating_add($units / 2 - 1) / $units;
                Self(magnitude * units.signum())
            }

            pub fn units(self) -> i32 {
                self.0.saturating_mul($units)
            }

            /// Half the distance, rounded toward zero.
            pub fn half(self) -> Self {
                Self(self.0 / 2)
            }

            pub fn times(self, count: i32) -> Self {
                Self(self.0.saturating_mul(count))
            }
        }

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0.checked_add(other.0).unwrap_or_else(|| saturated(self.0)))
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0.checked_sub(other.0).unwrap_or_else(|| saturated(self.0)))
            }
        }

        impl Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(self.0.saturating_neg())
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                *self = *self + other;
            }
        }

        impl SubAssign for $name {
            fn sub_assign(&mut self, other: Self) {
                *self = *self - other;
            }
        }

        impl std::iter::Sum for $name {
            fn sum<I: Iterator<Item = Self>>(distances: I) -> Self {
                distances.fold(Self::ZERO, Add::add)
            }
        }
    };
}

distance!(
    /// A horizontal distance, in character cells.
    Columns, 24
);
distance!(
    /// A vertical distance, in lines.
    Rows, 40
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_toward_zero() {
        assert_eq!([12, 13, -12, -13].map(|units| Columns::from_units(units).0), [0, 1, 0, -1]);
        assert_eq!([20, 21, 60].map(|units| Rows::from_units(units).0), [0, 1, 1]);
    }
}
