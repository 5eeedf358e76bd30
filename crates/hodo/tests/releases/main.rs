//! Programs written against each release. They must build and pass in every later one, so nothing
//! here may change to suit the code.
#![allow(clippy::unwrap_used, reason = "the tests' own helpers fail by panicking too")]

macro_rules! functions {
    ($($function:path: $signature:ty;)*) => { $(const _: $signature = $function;)* };
}

macro_rules! fields {
    ($($owner:ty { $($field:ident: $kind:ty),* })*) => {
        $($(const _: fn(&mut $owner) -> &mut $kind = |owner| &mut owner.$field;)*)*
    };
}

macro_rules! traits {
    ($([$($bound:tt)*] $($kind:ty),*;)*) => {
        $(const _: () = {
            const fn check<T: $($bound)* + Debug + Send + Sync>() {}
            $(check::<$kind>();)*
        };)*
    };
}

mod commands;
mod release_1 {
    mod caller;
    mod signatures;
}
mod release_2 {
    mod caller;
    mod signatures;
}
