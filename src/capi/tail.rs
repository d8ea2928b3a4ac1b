//! What the host knows of the levels that are not explored.

use super::pointers::{self, Growable, Output};
use super::status::{cb_status, guard};
use crate::truncation::{Envelope, Rates, Tail};
use crate::{Error, Result};

/// Band: `down` and `up` give the rates.
pub const CB_BAND_STATED: u32 = 1;
/// Band: no level is worse than `like_level`, whose rates the library derives from its states.
pub const CB_BAND_LIKE_LEVEL: u32 = 2;
/// Band: every level is enumerated, and nothing is assumed of its rates and rewards.
pub const CB_BAND_ENUMERATED: u32 = 3;

/// Bands of levels in ascending order, each reaching to the next. The levels below the first are always solved.
pub struct cb_tail(pub(super) Tail);

/// What holds on the levels of a band. Fields that its kind does not use must be 0.
///
/// A rate is an average over one stay in a level: from each of its states, the probability that the stay ends
/// with that kind of jump, over its expected length. Bounds on the rates of single states will do.
/// A reward bound is `(c[0] + c[1] L + c[2] L^2 + ...) * growth^L` on level `L`; a constant may be infinite.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_band {
    /// `sizeof(cb_band)`.
    pub size: usize,
    /// `CB_BAND_STATED`, `CB_BAND_LIKE_LEVEL` or `CB_BAND_ENUMERATED`.
    pub kind: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The first level of the band.
    pub first_level: usize,
    /// The level whose rates stand for all.
    pub like_level: usize,
    /// A positive lower bound on the rate down.
    pub down: f64,
    /// Upper bounds on the rates of jumps up by 1, 2, ... levels. There are no longer jumps.
    pub up: *const f64,
    /// The length of `up`.
    pub up_length: usize,
    /// The coefficients of the lower bound on the reward.
    pub least: *const f64,
    /// The length of `least`, from 1 to 17.
    pub least_length: usize,
    /// The growth of the lower bound, at least 1; 0 for 1.
    pub least_growth: f64,
    /// The coefficients of the upper bound on the reward.
    pub greatest: *const f64,
    /// The length of `greatest`, from 1 to 17.
    pub greatest_length: usize,
    /// The growth of the upper bound, at least 1; 0 for 1.
    pub greatest_growth: f64,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_band {}

impl cb_band {
    /// Ignoring a field would rest the bounds on other assumptions than were meant.
    fn check_unused_fields(&self) -> Result<()> {
        let (stated, enumerated) = (self.kind == CB_BAND_STATED, self.kind == CB_BAND_ENUMERATED);
        let misplaced = [
            ("reserved", self.reserved != 0),
            ("like_level", self.kind != CB_BAND_LIKE_LEVEL && self.like_level != 0),
            ("down", !stated && self.down != 0.0),
            ("up", !stated && self.up_length != 0),
            ("least", enumerated && self.least_length != 0),
            ("greatest", enumerated && self.greatest_length != 0),
        ];
        match misplaced.iter().find(|field| field.1) {
            Some((name, _)) => Err(Error::argument(format!("this kind of band takes no `{name}`"))),
            None => Ok(()),
        }
    }
}

/// Makes an infinite tail without bands. It needs at least one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_tail_new(tail: *mut *mut cb_tail) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe { Output::new(tail, "tail") }?.give(cb_tail(Tail::new())))
}

/// Frees a tail.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_tail_free(tail: *mut cb_tail) {
    // SAFETY: the header's contract on handles.
    unsafe { pointers::free(tail) }
}

unsafe fn change(tail: *mut cb_tail, edit: impl FnOnce(Tail) -> Tail) -> Result<()> {
    // SAFETY: the header's contract on handles.
    let tail = &mut unsafe { pointers::handle_mut(tail, "tail") }?.0;
    *tail = edit(std::mem::take(tail));
    Ok(())
}

/// Appends a copy of a band. Its numbers are checked by `cb_bound_long_run`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_tail_add_band(tail: *mut cb_tail, band: *const cb_band) -> cb_status {
    // SAFETY: the header's contract on pointers.
    guard(|| unsafe {
        let band = pointers::read_struct(band, "band")?;
        let rates = match band.kind {
            CB_BAND_STATED => {
                Some(Rates::Stated { down: band.down, up: pointers::copied(band.up, band.up_length, "up")? })
            }
            CB_BAND_LIKE_LEVEL => Some(Rates::LikeLevel(band.like_level)),
            CB_BAND_ENUMERATED => None,
            other => return Err(Error::argument(format!("{other} is not a valid `kind` of band"))),
        };
        band.check_unused_fields()?;
        let envelope =
            |terms, growth| Envelope::polynomial(terms).growing(if growth == 0.0 { 1.0 } else { growth });
        let least = envelope(pointers::copied(band.least, band.least_length, "least")?, band.least_growth);
        let greatest = envelope(
            pointers::copied(band.greatest, band.greatest_length, "greatest")?,
            band.greatest_growth,
        );
        change(tail, |tail| match rates {
            Some(rates) => tail.band(band.first_level, rates, least, greatest),
            None => tail.enumerated(band.first_level),
        })
    })
}

/// States that no state lies above `level`. The rates of a finite tail need not be stable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_tail_set_last_level(tail: *mut cb_tail, level: usize) -> cb_status {
    // SAFETY: the header's contract on handles.
    guard(|| unsafe { change(tail, |tail| tail.last_level(level)) })
}

/// States that each state can be reached without passing more than `levels` above its own level, or is among
/// the generator's `hidden_states`. The default is one less than the longest upward jump met so far.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn cb_tail_set_detour(tail: *mut cb_tail, levels: usize) -> cb_status {
    // SAFETY: the header's contract on handles.
    guard(|| unsafe { change(tail, |tail| tail.detour(levels)) })
}
