//! Declares scenario fields once: type, default, allowed range and documentation.
//!
//! A field is written `name: Type = default, in low..=high;`. Without a default it is required.
//! Reading, validation, labels and the reference all follow from the declaration.

/// Declares a struct of fields.
///
/// Two clauses can follow the struct:
/// - `base: preset => Self::of_preset;` reads `preset` first, wherever it stands, and lays the other
///   fields over what the function returns for it.
/// - `private: name: Type;` adds a field that is no part of the file format.
macro_rules! section {
    (
        $(#[$meta:meta])*
        $vis:vis struct $name:ident {
            $( $(#[doc = $doc:literal])* $field:ident: $type:ty $(= $default:expr)? $(, in $range:expr)?; )*
        }
        $(base: $base:ident => $of_base:expr;)?
        $(private: $private:ident: $private_type:ty;)?
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        $vis struct $name {
            $( $(#[doc = $doc])* $vis $field: $type, )*
            $( pub(crate) $private: $private_type, )?
        }

        impl Default for $name {
            fn default() -> Self {
                Self { $( $field: initial!($($default)?), )* $( $private: Default::default(), )? }
            }
        }

        impl $crate::field::Record for $name {
            fn name(&self) -> &'static str {
                stringify!($name)
            }

            fn slots(&mut self) -> Vec<$crate::field::Slot<'_>> {
                vec![$( slot!($field, &mut self.$field, [$($doc)*], [$($default)?], [$($range)?]) ),*]
            }

            $(
                fn base_field(&self) -> Option<&'static str> {
                    Some(stringify!($base))
                }

                fn rebase(&mut self) {
                    *self = $of_base(&self.$base);
                }
            )?
        }

        field!($name, Section, Self::default());
    };
}

/// Declares an enum whose variants can have fields: `Tapping(size: 1.5)`.
macro_rules! variants {
    (
        $(#[$meta:meta])*
        pub enum $name:ident {
            $(
                $(#[doc = $variant_doc:literal])*
                $variant:ident $({
                    $( $(#[doc = $doc:literal])* $field:ident: $type:ty $(= $default:expr)? $(, in $range:expr)?; )*
                })?,
            )*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq)]
        pub enum $name {
            $( $(#[doc = $variant_doc])* $variant $({ $( $(#[doc = $doc])* $field: $type, )* })?, )*
        }

        impl $name {
            fn nth_variant(index: usize) -> Self {
                let mut all = vec![$( Self::$variant $({ $( $field: initial!($($default)?), )* })? ),*];
                all.swap_remove(index)
            }
        }

        impl $crate::field::Record for $name {
            fn name(&self) -> &'static str {
                match self {
                    $( Self::$variant { .. } => stringify!($variant), )*
                }
            }

            fn slots(&mut self) -> Vec<$crate::field::Slot<'_>> {
                match self {
                    $( Self::$variant $({ $($field),* })? => {
                        vec![$($( slot!($field, $field, [$($doc)*], [$($default)?], [$($range)?]) ),*)?]
                    } )*
                }
            }
        }

        impl $crate::field::Choice for $name {
            fn options(&self) -> Vec<(&'static str, &'static str)> {
                vec![$( (stringify!($variant), concat!($($variant_doc),*)) ),*]
            }

            fn select(&mut self, index: usize) {
                *self = Self::nth_variant(index);
            }
        }

        field!($name, Variant, Self::nth_variant(0));
    };
}

/// Makes a type usable as a field, seen as one kind of [`View`](crate::field::View).
macro_rules! field {
    ($type:ty, $view:ident, $blank:expr) => {
        impl $crate::field::Field for $type {
            fn blank() -> Self {
                $blank
            }

            fn view(&mut self) -> $crate::field::View<'_> {
                $crate::field::View::$view(self)
            }
        }
    };
}

macro_rules! initial {
    () => {
        $crate::field::Field::blank()
    };
    ($default:expr) => {
        $default
    };
}

macro_rules! slot {
    ($name:ident, $value:expr, [$($doc:literal)*], [$($default:expr)?], [$($range:expr)?]) => {
        $crate::field::Slot {
            name: stringify!($name),
            doc: concat!($($doc),*),
            required: stringify!($($default)?).is_empty(),
            range: None$(.or(Some($range)))?,
            value: $value,
        }
    };
}

#[cfg(test)]
#[allow(unreachable_pub, reason = "the macros declare public types")]
mod tests {
    use crate::describe::label;
    use crate::outline::Node;
    use crate::read::Reader;
    use crate::source::Source;
    use crate::{Error, NoFiles};

    variants! {
        pub enum Motion {
            /// Still.
            Still,
            /// Tapping.
            Tapping {
                /// Size.
                size: f64 = 1.0, in 0.0..=10.0;
            },
        }
    }

    section! {
        struct Subject {
            /// Chooses the other defaults.
            newborn: bool = false;
            /// Rate.
            rate_bpm: f64 = 72.0;
            /// Weight.
            weight_kg: f64 = 70.0;
            /// Motion.
            motion: Motion = Motion::Still;
        }
        base: newborn => Self::of_age;
    }

    impl Subject {
        fn of_age(&newborn: &bool) -> Self {
            let (rate_bpm, weight_kg) = if newborn { (140.0, 3.5) } else { (72.0, 70.0) };
            Self { newborn, rate_bpm, weight_kg, ..Self::default() }
        }
    }

    fn read(text: &str) -> Result<Subject, Error> {
        let (source, mut subject) = (Source::new("test", text)?, Subject::default());
        Reader::new(&source, &NoFiles).top(&Node::scan(&source, 0)?).read(&mut subject)?;
        Ok(subject)
    }

    #[test]
    fn fields_lie_over_the_base_in_any_order() {
        for text in ["(rate_bpm: 120, newborn: true)", "(newborn: true, rate_bpm: 120)"] {
            let subject = read(text).unwrap();
            assert_eq!((subject.rate_bpm, subject.weight_kg), (120.0, 3.5), "{text}");
        }
    }

    #[test]
    fn a_variant_without_required_settings_needs_no_parentheses() {
        for (written, labelled) in [
            ("Tapping", "Tapping"),
            ("Tapping()", "Tapping"),
            ("Tapping(size: 1.5)", "Tapping(size: 1.5)"),
            ("Still()", "Still"),
        ] {
            assert_eq!(label(&read(&format!("(motion: {written})")).unwrap().motion), labelled);
        }
        assert_eq!(read("(motion: Tapping(size: 11))").unwrap_err().underlined(), "11");
    }
}
