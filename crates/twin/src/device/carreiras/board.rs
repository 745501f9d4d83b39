//! The microcontroller's serial port and the computer on it. Only bytes pass between them.

use crate::Error;
use crate::analog::sampling_adc::Codes;
use crate::clock::Clock;
use crate::device::link::Link;
use crate::device::program::Program;
use crate::output::{Output, Sample};
use crate::own::Socket;
use bevy_ecs::prelude::*;
use oxitwin_firmware::carreiras::{Oximeter, encode};
use oxitwin_scenario::Scenario;
use std::ops::Range;

#[derive(Component)]
pub(super) struct Computer {
    firmware: Oximeter<Program>,
    link: Link,
    /// The conversions that stand for a turn in a [`Sample`]: mid red, mid infrared, and between.
    sampled_steps: [usize; 3],
}

pub(super) fn power_up(
    scenario: &Scenario,
    socket: Option<&Socket>,
    [red_s, ir_s]: &[Range<f64>; 2],
    clock: &Clock,
) -> Result<Computer, Error> {
    let (program, _) = Program::load(scenario, socket, 0)?;
    let middles = [(red_s.start, red_s.end), (ir_s.start, ir_s.end), (red_s.end, ir_s.start)];
    Ok(Computer {
        firmware: Oximeter::with_algorithm(program),
        link: Link::new(scenario),
        // The nudge keeps rounding from deciding a middle that falls between two steps.
        sampled_steps: middles
            .map(|(from_s, to_s)| (from_s.midpoint(to_s) / clock.step_s() + 1e-6) as usize),
    })
}

/// Sends the tick's conversions, and lets the computer read what arrives.
pub(super) fn transmit(
    computer: Single<&mut Computer>,
    codes: Res<Codes>,
    clock: Res<Clock>,
    output: ResMut<Output>,
) {
    let Computer { firmware, link, sampled_steps } = computer.into_inner().into_inner();
    let output = output.into_inner();
    let sent_before = output.serial.len();
    let frames = codes.0.iter().map(|&code| encode(code as i16));
    if link.is_faultless() {
        output.serial.extend(frames.flatten());
    } else {
        for (frame, centre_s) in frames.zip(clock.step_centres_s()) {
            let copies = link.deliveries(clock.start_s() + centre_s);
            output.serial.extend(std::iter::repeat_n(frame, copies).flatten());
        }
    }
    if firmware.on_bytes(&output.serial[sent_before..]) {
        output.beats_s.push(clock.end_s());
    }
    let [red, ir, dark] = sampled_steps.map(|step| codes.0[step]);
    output.samples.push(Sample::new(clock.start_s(), Some(red), ir, &[dark]));
    output.reading = firmware.reading();
}
