use crate::error::{c_text, check, Result};
use crate::handle::{index, Handle};
use crate::raw;

/// What an option can be set to. Plain values convert to it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Also a truth value.
    Integer(i64),
    /// A number.
    Real(f64),
    /// A choice, such as "cg".
    Text(&'a str),
    /// It is copied.
    Array(&'a [f64]),
}

macro_rules! convert {
    ($($from:ty => $variant:ident),*) => {$(
        impl<'a> From<$from> for Value<'a> {
            fn from(value: $from) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

convert!(bool => Integer, i32 => Integer, i64 => Integer, f64 => Real, &'a str => Text, &'a [f64] => Array);

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Self::Integer(i64::try_from(count).unwrap_or(i64::MAX))
    }
}

impl<'a> From<&'a Vec<f64>> for Value<'a> {
    fn from(values: &'a Vec<f64>) -> Self {
        Self::Array(values)
    }
}

impl<'a, const N: usize> From<&'a [f64; N]> for Value<'a> {
    fn from(values: &'a [f64; N]) -> Self {
        Self::Array(values)
    }
}

/// Options, by the names of the manual's reference.
#[derive(Debug)]
pub struct Options {
    handle: Handle<raw::orthant_options>,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self { handle: Handle::empty(raw::orthant_options_destroy) }
    }

    /// An unknown name is an error that suggests the nearest.
    pub fn with<'a>(mut self, name: &str, value: impl Into<Value<'a>>) -> Result<Self> {
        if self.handle.address.is_null() {
            check(unsafe { raw::orthant_options_create(&mut self.handle.address) })?;
        }
        let (options, text) = (self.handle.address, c_text(name)?);
        let name = text.as_ptr();
        check(unsafe {
            match value.into() {
                Value::Integer(value) => raw::orthant_options_set_integer(options, name, value),
                Value::Real(value) => raw::orthant_options_set_real(options, name, value),
                Value::Text(value) => raw::orthant_options_set_text(options, name, c_text(value)?.as_ptr()),
                Value::Array(values) => {
                    raw::orthant_options_set_array(options, name, values.as_ptr(), index(values.len()))
                }
            }
        })?;
        Ok(self)
    }

    /// For the functions of [`raw`].
    pub fn as_raw(&self) -> *const raw::orthant_options {
        self.handle.address
    }
}
