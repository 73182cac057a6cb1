//! [`Finder`]: it places frames in step while nothing speaks against them, and weighs the rest.

use listdec_base::Result;

use super::placing::{Place, Standing, places};
use super::shelf::{Placed, Shelf};
use super::source::{Geometry, Seen, Sight, Source};
use super::survey::{NEAR, Survey};
use super::tuning::{ALARM, ALIKE_BYTE, COPIES, HOLD, SCAR, SOME, TIDY_CHANGES};
use crate::input::Reading;
use crate::verdict::Failure;

/// The suspicion on some frames in a row.
#[derive(Clone, Copy, Default)]
struct Alarm {
    bits: f32,
    /// How many of them have had a sign that is too common to add up with others.
    hints: f32,
    frames: usize,
    /// Whether one of them failed, or the input ends. Then any sign of a shift is enough.
    is_scarred: bool,
    /// How alike the last two frames that decoded start.
    likeness: f32,
}

impl Alarm {
    fn rings(&self) -> bool {
        self.bits.max(self.hints) >= ALARM || self.is_scarred && self.bits + self.hints > 0.0
    }
}

#[derive(Clone)]
pub(crate) struct Finder<F> {
    geometry: Geometry,
    /// Whether frames without a marker are taken to lie end to end, whatever they say.
    is_trusting: bool,
    shelf: Shelf<F>,
    /// Where the next frame is expected.
    next: Reading,
    alarm: Alarm,
    /// How many of the held frames have been shown, and how many have their last verdict.
    shown: usize,
    settled: usize,
    /// Whether the input has had plain frames in step.
    has_had_run: bool,
    /// Whether no frame has been good since the last change of track.
    is_adrift: bool,
    /// Whether no frame has been sure since the last slip. A further change is then part of it.
    has_just_slipped: bool,
    tidy_changes: u32,
    /// How many frames a checksum has refuted since it last vouched for one.
    refuted: usize,
    /// How often frames without a marker went on from another bit.
    pub(crate) slips: u64,
}

impl<F> Finder<F> {
    pub(crate) fn new(source: &impl Source<Frame = F>, is_trusting: bool) -> Self {
        let geometry = source.geometry();
        Self {
            geometry,
            is_trusting: is_trusting && !geometry.has_marker(),
            shelf: Shelf::new(),
            next: Reading::at(geometry.marker),
            alarm: Alarm::default(),
            shown: 0,
            settled: 0,
            has_had_run: false,
            is_adrift: false,
            has_just_slipped: false,
            tidy_changes: 0,
            refuted: 0,
            slips: 0,
        }
    }

    /// Places the next frames, or skips some junk. At the input's end it returns false.
    pub(crate) fn advance(&mut self, source: &mut impl Source<Frame = F>) -> Result<bool> {
        let quiet = match self.geometry.has_marker() {
            true => self.quiet_by_markers(source)?,
            false => self.quiet_by_ends(source)?,
        };
        let goes_on = match quiet {
            Some(seen) => {
                self.place(seen, Standing::default());
                true
            }
            None => !self.is_trusting && self.weigh(source)?,
        };
        let waiting = if goes_on && !self.is_trusting { self.geometry.patience } else { 0 };
        self.settled = self.settled.max(self.shelf.held.len().saturating_sub(waiting));
        self.shelf.forget(self.needed());
        Ok(goes_on)
    }

    /// Each placed frame once, in order, as soon as it is placed. Its standing may yet get worse.
    pub(crate) fn show(&mut self) -> Option<&mut Placed<F>> {
        let placed = self.shelf.held.get_mut(self.shown)?;
        self.shown += 1;
        Some(placed)
    }

    /// Each frame that has been shown, once its standing is final.
    pub(crate) fn release(&mut self) -> Option<Placed<F>> {
        (self.settled, self.shown) = (self.settled.checked_sub(1)?, self.shown - 1);
        let mut placed = self.shelf.held.pop_front()?;
        if placed.standing.is_doubt_of_order && self.tidy_changes >= TIDY_CHANGES {
            placed.standing.doubt = None;
        }
        Some(placed)
    }

    /// Lets every frame go as it stands, as the input has broken off.
    pub(crate) fn give_up(&mut self) {
        self.settled = self.shelf.held.len();
    }

    /// No bit before this one will be asked for.
    pub(crate) fn needed(&self) -> i64 {
        let first = self.shelf.held.front().map_or(self.next, |it| it.seen.reading);
        first.start - 3 * self.geometry.stride
    }

    fn place(&mut self, seen: Box<Seen<F>>, mut standing: Standing) {
        let last = self.shelf.held.back().map(|it| it.seen.sight);
        let follows_plain = last.map_or(seen.reading.start == 0, |it| it.is_plain());
        if seen.reading != self.next {
            let has_moved = seen.reading.start != self.next.start;
            self.is_adrift |= has_moved && !self.geometry.has_marker() && !self.has_just_slipped;
            let is_tidy = follows_plain && seen.sight.is_plain() && seen.sight.is_marked();
            self.tidy_changes = self.tidy_changes.saturating_add(is_tidy.into());
        } else if standing.failure.is_none() {
            self.has_had_run |= follows_plain && seen.sight.is_plain();
            self.has_just_slipped &= !standing.is_sure();
        }
        if self.is_adrift && standing.failure.is_none() {
            (self.slips, self.is_adrift, self.has_just_slipped) = (self.slips + 1, false, true);
        }
        self.refuted = if seen.sight.is_vouched {
            0
        } else {
            self.refuted + usize::from(seen.sight.is_refuted)
        };
        standing.lacks_marker = self.geometry.has_marker() && !seen.sight.is_marked();
        self.next = seen.reading.moved(self.geometry.stride);
        self.shelf.hold(Placed { seen, standing });
    }

    /// Whether a frame's checksum calls for a weighing. The checksum may be the wrong one, so among
    /// many frames that it refutes, only so many are weighed that a window reaches back to the last.
    fn is_contradicted(&self, sight: &Sight) -> bool {
        let patience = self.geometry.patience;
        self.geometry.has_checksum
            && sight.is_refuted
            && (self.refuted < patience || self.refuted.is_multiple_of(patience))
    }

    /// The next frame, if it has its marker and is plain, or the marker after it is in step.
    fn quiet_by_markers(
        &mut self,
        source: &mut impl Source<Frame = F>,
    ) -> Result<Option<Box<Seen<F>>>> {
        let (next, after) = (self.next, self.next.moved(self.geometry.stride));
        let is_in_step = !self.shelf.held.is_empty();
        let is_marked = source.marker(next)? >= SOME;
        let is_expected = match is_marked {
            true => is_in_step || next.start == self.geometry.marker,
            // Noise hits markers too, but does not invert them.
            false if is_in_step => {
                source.marker(next.inverse())? < 0.0 && source.marker(after)? >= SOME
            }
            false => false,
        };
        let seen = if is_expected { self.shelf.take(source, next)? } else { None };
        let Some(seen) = seen else { return Ok(None) };
        let longest_run = i64::from(seen.sight.runs[0].max(seen.sight.runs[1]));
        let may_hide_marker = 8 * longest_run >= self.geometry.marker.min(24)
            && self.shelf.surprise(&seen.sight) >= SCAR;
        // Data can imitate a marker in step, but then nothing decodes.
        if !seen.sight.is_lost()
            && !self.is_contradicted(&seen.sight)
            && (seen.sight.is_plain()
                || is_marked && !may_hide_marker && source.marker(after)? >= SOME)
        {
            return Ok(Some(seen));
        }
        self.shelf.put(seen);
        Ok(None)
    }

    /// The next frame, unless it and those around it show more signs of a shift than noise gives.
    fn quiet_by_ends(
        &mut self,
        source: &mut impl Source<Frame = F>,
    ) -> Result<Option<Box<Seen<F>>>> {
        let Some(seen) = self.shelf.take(source, self.next)? else { return Ok(None) };
        if self.is_trusting {
            return Ok(Some(seen));
        } else if seen.sight.is_vouched && seen.sight.is_plain() && !self.alarm.rings() {
            self.alarm = Alarm::default();
            return Ok(Some(seen));
        } else if self.is_contradicted(&seen.sight)
            || !seen.sight.is_fill && self.shelf.is_lately_in_doubt()
        {
            self.shelf.put(seen);
            return Ok(None);
        }
        let last = self.shelf.decoded().next();
        let alarm = self.hear(source, self.alarm, &seen, last);
        let is_doubtful = alarm.bits - self.alarm.bits >= HOLD || !seen.sight.is_decoded;
        if !alarm.rings() && !is_doubtful {
            self.alarm = alarm;
            return Ok(Some(seen));
        }
        self.shelf.put(seen);
        if !self.is_calm_ahead(source, alarm)? {
            return Ok(None);
        }
        self.alarm = alarm;
        self.shelf.take(source, self.next)
    }

    /// Whether the frames after the next one end an `alarm` that includes it, before it rings.
    fn is_calm_ahead(
        &mut self,
        source: &mut impl Source<Frame = F>,
        mut alarm: Alarm,
    ) -> Result<bool> {
        let (stride, mut earlier) = (self.geometry.stride, self.next);
        for _ in 0..NEAR {
            let (reading, before) =
                (earlier.moved(stride), self.shelf.get(earlier).map(|it| it.sight));
            let before = before.expect("it was just seen");
            if alarm.rings() || alarm.frames == 0 {
                break;
            }
            let Some(sight) = self.shelf.study(source, reading)? else {
                return Ok(alarm.bits == 0.0 && !before.is_lost() && !before.is_cut);
            };
            if sight.is_lost() && before.is_lost() {
                return Ok(false);
            }
            let last = || self.shelf.decoded().next();
            let last = self.shelf.get(earlier).filter(|it| !it.sight.is_lost()).or_else(last);
            alarm = self.hear(source, alarm, self.shelf.get(reading).expect("it is seen"), last);
            earlier = reading;
        }
        Ok(!alarm.rings())
    }

    /// Adds a frame to an alarm. One that decodes without any sign of a shift ends it.
    fn hear(
        &self,
        source: &impl Source<Frame = F>,
        alarm: Alarm,
        Seen { sight, frame, .. }: &Seen<F>,
        last: Option<&Seen<F>>,
    ) -> Alarm {
        let (mut bits, mut has_hint, mut likeness) =
            (self.shelf.surprise(sight), false, alarm.likeness);
        if sight.evidence >= SOME {
            let echo = source.echo(frame, last.map(|it| &it.frame));
            likeness = last.map_or(0.0, |last| last.sight.head.likeness(&sight.head));
            let was_alike = if likeness < ALIKE_BYTE { alarm.likeness } else { 0.0 };
            bits += if echo >= SOME { echo } else { 0.0 }
                + if was_alike >= COPIES { ALARM } else { 0.0 };
            // After a single frame it is not known yet whether they start alike.
            let is_second = || alarm.is_scarred && last.is_some_and(|it| it.reading.start == 0);
            has_hint =
                echo > 0.0 || sight.has_failed_end || was_alike >= 2.0 * ALIKE_BYTE || is_second();
        }
        let is_short = sight.length < self.geometry.stride;
        let is_scarred = !sight.is_decoded && !sight.is_fill || is_short;
        match bits > 0.0 || has_hint || is_scarred {
            true => Alarm {
                bits: alarm.bits + bits,
                hints: alarm.hints + f32::from(u8::from(has_hint)),
                frames: alarm.frames + 1,
                is_scarred: is_scarred || alarm.is_scarred,
                likeness,
            },
            false => Alarm { likeness, ..Alarm::default() },
        }
    }

    /// Weighs the readings around the next frame, and acts on the route. It tells whether any
    /// input is left.
    fn weigh(&mut self, source: &mut impl Source<Frame = F>) -> Result<bool> {
        let (geometry, next) = (self.geometry, self.next);
        let is_over = source.end_before(next.start + 8)?.is_some();
        let is_last_plain = self.shelf.held.back().is_none_or(|it| it.seen.sight.is_plain());
        if is_over && !geometry.has_marker() && is_last_plain && self.alarm.bits < HOLD {
            return Ok(false);
        }
        let mut survey = Survey::new(source, &mut self.shelf, next)?;
        let (trellis, route) = survey.weigh(self.alarm.frames)?;
        let (focus, searched) = (survey.focus, survey.searched);
        let first = &trellis.nodes[0];
        let mut places = places(geometry, (trellis.origin, first), &route, self.has_had_run);

        // Frames that have nothing to say keep their places up to the focus, or a tidy end.
        let last = places.last().map_or(first.reading, |it| it.reading);
        let is_tidy = |end: &i64| (end + geometry.marker - last.start) % geometry.stride == 0;
        let until = match geometry.has_marker() {
            true if places.is_empty() && self.shelf.held.is_empty() => last.start,
            true => trellis.end.filter(is_tidy).unwrap_or(last.start),
            false => focus.start.max(next.start) + geometry.stride / 2,
        };
        let readings = (1..).map(|at| last.moved(at * geometry.stride));
        let filler =
            |reading| Place { reading, standing: Standing::of_filler(geometry), is_stop: false };
        places.extend(readings.take_while(|it| it.start <= until).map(filler));

        let (fresh, count) = (self.revise(&places, first.reading), self.shelf.held.len());
        let mut is_past_focus = false;
        for Place { reading, standing, is_stop } in places.drain(fresh..) {
            if is_past_focus && (standing.is_sure() || !is_stop || geometry.has_marker()) {
                break;
            }
            is_past_focus |= is_stop && reading.start > focus.start - geometry.stride / 2;
            let Some(seen) = self.shelf.take(source, reading)? else { break };
            self.place(seen, standing);
        }
        self.alarm = Alarm { is_scarred: false, bits: 0.0, hints: 0.0, ..self.alarm };
        self.alarm.frames = (self.alarm.frames + 1).min(geometry.patience);
        if self.shelf.held.len() > count {
            return Ok(true);
        }
        // Nothing was found within reach, so the next frame owes nothing to those before it.
        self.give_up();
        self.next = Reading { start: searched.max(next.start + 1), ..next };
        Ok(geometry.has_marker() && source.end_before(self.next.start + 8)?.is_none())
    }

    /// Brings the standing of the held frames after `origin` into line with `places`, and returns
    /// the index of the first place that comes after them all.
    fn revise(&mut self, places: &[Place], origin: Reading) -> usize {
        let (mut fresh, half) = (0, self.geometry.stride / 2);
        let weighed =
            self.shelf.held.iter_mut().filter(|it| it.seen.reading.start > origin.start + half);
        for Placed { seen, standing } in weighed {
            if let Some(at) = places.iter().position(|it| it.reading == seen.reading) {
                fresh = at + 1;
                if !seen.sight.is_fill {
                    standing.worsen(&places[at].standing);
                }
                continue;
            }
            // It has been written, so it keeps the place of the frame that should have been.
            let is_taken = |it: &Place| it.reading.start < seen.reading.start + half;
            fresh = fresh.max(places.partition_point(is_taken));
            if seen.sight.evidence > 0.0 {
                standing.failure.get_or_insert(Failure::Misaligned);
            }
        }
        fresh
    }
}
