//! [`Options`]: an array of strings, as the command line takes them.
//!
//! The arrays can gain options in later releases, where a C struct could not gain fields.

use std::ffi::c_char;
use std::fmt::Display;
use std::str::FromStr;
use std::time::Duration;

use listdec_runtime::{DEFAULT_MAX_WORK, DecoderOptions, Radius};

use crate::error::{Error, Result};
use crate::pointers::{input, text};

/// The options of every handle that decodes.
pub(crate) const REACH: [&str; 3] = ["--radius", "--method", "--max-work"];

/// The options that have no value.
const FLAGS: [&str; 1] = ["--strict"];

/// Each name with its value.
pub(crate) struct Options<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Options<'a> {
    /// Refuses an option that is not among the `known` ones, lacks its value, or comes twice.
    ///
    /// # Safety
    /// `strings` is null, or points to `count` pointers that are null or C strings. None of these
    /// changes while the result is in use.
    pub(crate) unsafe fn read(
        strings: *const *const c_char,
        count: usize,
        known: &[&str],
    ) -> Result<Self> {
        // SAFETY: The caller promises the array.
        let strings = unsafe { input("options", strings, count) }?.iter().enumerate();
        // SAFETY: The caller promises its strings.
        let mut strings = strings.map(|(at, &it)| unsafe { text(&format!("options[{at}]"), it) });
        let mut options = Self(Vec::new());
        while let Some(string) = strings.next().transpose()? {
            let (name, value) =
                string.split_once('=').map_or((string, None), |it| (it.0, Some(it.1)));
            let refuse = |why| Err(Error::invalid(format_args!("the option {name} {why}")));
            if !known.contains(&name) {
                let known = known.join(", ");
                return Err(Error::invalid(format_args!(
                    "{name:?} is none of the options {known}"
                )));
            } else if options.get(name).is_some() {
                return refuse("is given twice");
            }
            let value = match (FLAGS.contains(&name), value) {
                (true, None) => "",
                (true, Some(_)) => return refuse("takes no value"),
                (false, Some(value)) => value,
                (false, None) => match strings.next() {
                    Some(value) => value?,
                    None => return refuse("lacks its value"),
                },
            };
            options.0.push((name, value));
        }
        Ok(options)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|option| option.0 == name).map(|option| option.1)
    }

    /// What `parse` makes of an option's value, if it was given.
    pub(crate) fn parse_with<T, E: Display>(
        &self,
        name: &str,
        parse: impl FnOnce(&str) -> std::result::Result<T, E>,
    ) -> Result<Option<T>> {
        let parsed = self.get(name).map(parse).transpose();
        parsed.map_err(|error| Error::invalid(format_args!("{name}: {error}")))
    }

    pub(crate) fn parse<T: FromStr<Err: Display>>(&self, name: &str) -> Result<Option<T>> {
        self.parse_with(name, str::parse)
    }

    pub(crate) fn max_work(&self) -> Result<Duration> {
        let seconds = |text: &str| match text.parse() {
            Ok(seconds) if seconds > 0.0 => {
                Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
            }
            _ => Err("expected a positive number of seconds"),
        };
        Ok(self.parse_with("--max-work", seconds)?.unwrap_or(DEFAULT_MAX_WORK))
    }

    /// What the options of [`REACH`] ask for.
    pub(crate) fn reach(&self) -> Result<DecoderOptions> {
        let radius: Radius = self.parse("--radius")?.unwrap_or_default();
        let options = DecoderOptions::new().radius(radius).max_work(self.max_work()?);
        Ok(self.parse("--method")?.map_or(options, |method| options.method(method)))
    }
}
