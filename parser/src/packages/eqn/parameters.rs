//! The layout parameters that eqn's `set` command changes. eqn(1) describes each.

macro_rules! parameters {
    ($($name:ident = $default:literal,)*) => {
        /// Distances are in hundredths of an em.
        #[derive(Clone, Debug)]
        pub(super) struct Parameters {
            $(pub $name: i32,)*
            /// Until they are set, these two follow `thin_space` and `thick_space`.
            pub half_space: Option<i32>,
            pub full_space: Option<i32>,
        }

        impl Default for Parameters {
            fn default() -> Self {
                Self { $($name: $default,)* half_space: None, full_space: None }
            }
        }

        impl Parameters {
            /// Sets a parameter, or without a value restores its default. Names that are not listed
            /// here have no effect on a terminal.
            pub fn set(&mut self, name: &str, value: Option<i32>) {
                match name {
                    $(stringify!($name) => self.$name = value.unwrap_or($default),)*
                    "half_space" => self.half_space = value,
                    "full_space" => self.full_space = value,
                    _ => {}
                }
            }
        }
    };
}

parameters! {
    fat_offset = 4,
    over_hang = 0,
    accent_width = 31,
    null_delimiter_space = 12,
    script_space = 5,
    thin_space = 17,
    medium_space = 22,
    thick_space = 28,
    x_height = 45,
    axis_height = 26,
    default_rule_thickness = 4,
    num1 = 70,
    num2 = 40,
    denom1 = 70,
    denom2 = 36,
    sup1 = 42,
    sup2 = 37,
    sup3 = 28,
    sub1 = 20,
    sub2 = 23,
    sup_drop = 38,
    sub_drop = 5,
    big_op_spacing1 = 11,
    big_op_spacing2 = 17,
    big_op_spacing3 = 20,
    big_op_spacing4 = 60,
    big_op_spacing5 = 10,
    baseline_sep = 140,
    shift_down = 26,
    column_sep = 100,
    matrix_side_sep = 17,
    draw_lines = 0,
    body_height = 85,
    body_depth = 35,
    nroff = 1,
}
