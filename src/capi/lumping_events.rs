//! A chain that the host describes by macro-states and events, through callbacks.

use super::model::chain_type_of;
use super::options::CB_CONTINUE;
use super::pointers::{self, Growable};
use crate::numeric::check_floating_point_mode;
use crate::reduce::{Event, Events};
use crate::{ChainType, Error, ErrorKind, Interval, Result, memory};
use std::cell::RefCell;
use std::ffi::c_void;

/// The room that the events callback is first given.
const FIRST_CAPACITY: usize = 64;

/// Something that can happen in the states of one macro-state. It is an array element, so it never grows.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct cb_event {
    /// The least macro-state that it can lead to.
    pub lowest: usize,
    /// The greatest macro-state that it can lead to.
    pub highest: usize,
    /// Its least probability or rate over the states; 0 if some state lacks it.
    pub lower: f64,
    /// Its greatest probability or rate.
    pub upper: f64,
    /// Free for the host, to know the event again in a `cb_joint_rate_callback`.
    pub tag: u64,
}

/// Sets `count` to the number of events that can happen in some state of `macro_state`, and writes as many
/// as fit to `events`. If they do not all fit, it is called again with more room. In a DTMC staying put is an
/// event too. Returns `CB_CONTINUE`, or anything else to fail.
pub type cb_events_callback = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        macro_state: usize,
        events: *mut cb_event,
        capacity: usize,
        count: *mut usize,
    ) -> i32,
>;

/// Bounds the sum of the rates of `count` events over the states of `macro_state`. `lower` and `upper` hold 0
/// and infinity, and may be left so. Returns `CB_CONTINUE`, or anything else to fail.
pub type cb_joint_rate_callback = Option<
    unsafe extern "C" fn(
        user_data: *mut c_void,
        macro_state: usize,
        group: *const cb_event,
        count: usize,
        lower: *mut f64,
        upper: *mut f64,
    ) -> i32,
>;

/// A chain told by macro-states, which are disjoint sets of its states, and by the events in each.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct cb_event_model {
    /// `sizeof(cb_event_model)`.
    pub size: usize,
    /// `CB_DTMC` or `CB_CTMC`; 0 for `CB_DTMC`.
    pub chain_type: u32,
    /// Must be 0.
    pub reserved: u32,
    /// The number of macro-states.
    pub macro_states: usize,
    /// Lists the events of a macro-state.
    pub events: cb_events_callback,
    /// Tightens the bounds where events cannot all be at their extremes in one state; may be null.
    pub joint_rate: cb_joint_rate_callback,
    /// Passed to both callbacks.
    pub user_data: *mut c_void,
}

// SAFETY: a C struct of numbers and nullable pointers that starts with its size and has no padding.
unsafe impl Growable for cb_event_model {}

/// The host's description, for the length of one call.
pub(super) struct HostEvents {
    given: cb_event_model,
    chain_type: ChainType,
    buffer: RefCell<Vec<cb_event>>,
}

impl HostEvents {
    pub unsafe fn new(description: *const cb_event_model) -> Result<Self> {
        // SAFETY: the header's contract on pointers.
        let given = unsafe { pointers::read_struct(description, "description") }?;
        if given.reserved != 0 {
            return Err(Error::argument("`reserved` must be 0"));
        }
        let chain_type = chain_type_of(given.chain_type)?.unwrap_or(ChainType::Dtmc);
        Ok(Self { given, chain_type, buffer: RefCell::default() })
    }

    /// Asks for the events with room for `capacity`, and returns how many there are.
    fn list(&self, macro_state: usize, buffer: &mut Vec<cb_event>, capacity: usize) -> Result<usize> {
        let callback = self.given.events.ok_or_else(|| Error::argument("`events` is null"))?;
        if buffer.len() < capacity {
            *buffer = memory::filled(cb_event::default(), capacity)?;
        }
        let (start, mut count) = (buffer.as_mut_ptr(), 0);
        // SAFETY: the host vouches for its callback and data, and the buffer has the stated length.
        let reply =
            unsafe { callback(self.given.user_data, macro_state, start, buffer.len(), &raw mut count) };
        accept(reply, "events").map(|()| count)
    }
}

fn accept(reply: i32, name: &str) -> Result<()> {
    check_floating_point_mode()?;
    match reply {
        CB_CONTINUE => Ok(()),
        _ => Err(Error::new(ErrorKind::Callback, format!("the `{name}` callback returned {reply}"))),
    }
}

impl Events for HostEvents {
    fn chain_type(&self) -> ChainType {
        self.chain_type
    }

    fn macro_states(&self) -> usize {
        self.given.macro_states
    }

    fn events(&self, macro_state: usize, events: &mut Vec<Event>) -> Result<()> {
        let buffer = &mut *self.buffer.borrow_mut();
        let mut count = self.list(macro_state, buffer, FIRST_CAPACITY)?;
        if count > buffer.len() {
            count = self.list(macro_state, buffer, count)?;
        }
        let fickle = || Error::new(ErrorKind::Callback, "the `events` callback changed its count");
        let listed = buffer.get_mut(..count).ok_or_else(fickle)?;
        events.try_reserve(count)?;
        events.extend(listed.iter_mut().map(std::mem::take).map(|event| {
            Event::within(event.lowest..=event.highest, Interval::new(event.lower, event.upper))
                .tagged(event.tag)
        }));
        Ok(())
    }

    fn joint_rate(&self, macro_state: usize, group: &[Event]) -> Result<Interval> {
        let (mut lower, mut upper) = (0.0, f64::INFINITY);
        if let Some(callback) = self.given.joint_rate {
            let group = memory::collect(group.iter().map(|&Event { lowest, highest, rate, tag }| {
                cb_event { lowest, highest, lower: rate.lower, upper: rate.upper, tag }
            }))?;
            let (data, start) = (self.given.user_data, group.as_ptr());
            // SAFETY: the host vouches for its callback and data, and the group has the stated length.
            let reply =
                unsafe { callback(data, macro_state, start, group.len(), &raw mut lower, &raw mut upper) };
            accept(reply, "joint_rate")?;
        }
        Ok(Interval::new(lower, upper))
    }
}
