//! Enums whose variants have names on the command line and in saved files.

/// A variant, its name followed by any aliases, and a sentence about it.
pub(crate) type Described<Choice> = (Choice, &'static [&'static str], &'static str);

/// Declares such an enum. Each variant's first line of documentation serves as its help too.
/// Deriving the argument parser's trait instead would tie the public interface to its version.
macro_rules! named_choice {
    ($(#[$attribute:meta])* $choice:ident {
        $(#[doc = $about:literal] $(#[$detail:meta])* $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $choice {
            $(#[doc = $about] $(#[$detail])* $variant,)+
        }

        impl $choice {
            /// Every choice.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub(crate) const DESCRIBED: &[$crate::choice::Described<Self>] =
                &[$((Self::$variant, &[$name $(, $alias)*], $about)),+];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }
    };
}

pub(crate) use named_choice;
