//! Measures the algorithm's instructions and the image's RAM, and reports them as debug values.

use crate::console::{Output, fail};
use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_rt::STACK_PAINT_VALUE;

/// SysTick counts down through 24 bits, so one call may take up to 16 million instructions.
const TICK_MASK: u32 = 0xFF_FFFF;
/// Under the `qemu` script an instruction takes 64 ns, and a tick of 16 MHz takes 62.5 ns.
const TICKS_PER_1000_INSTRUCTIONS: u64 = 1024;

// From cortex-m-rt's linker script.
unsafe extern "C" {
    static __sdata: u32;
    static _stack_end: u32;
    static _stack_start: u32;
}

#[derive(Default)]
pub struct Meter {
    calls: u32,
    total_ticks: u64,
    most_ticks: u32,
}

impl Meter {
    /// Starts the timer, and proves it on a loop of known length.
    pub fn start() -> Self {
        // SAFETY: nothing else in the image uses a core peripheral.
        let mut timer = unsafe { cortex_m::Peripherals::steal() }.SYST;
        timer.set_clock_source(SystClkSource::Core);
        timer.set_reload(TICK_MASK);
        timer.clear_current();
        timer.enable_counter();

        let mut trial = Self::default();
        // SAFETY: the loop touches only its own register.
        trial.count(|| unsafe {
            core::arch::asm!("2: subs {0}, #1", "bne 2b", inout(reg) 5000 => _);
        });
        if instructions(trial.total_ticks).abs_diff(10_000) > 20 {
            fail("the timer does not count instructions: start the image with the qemu script");
        }
        Self::default()
    }

    pub fn count<T>(&mut self, work: impl FnOnce() -> T) -> T {
        let before = SYST::get_current();
        let result = work();
        let ticks = before.wrapping_sub(SYST::get_current()) & TICK_MASK;
        self.calls += 1;
        self.total_ticks += u64::from(ticks);
        self.most_ticks = self.most_ticks.max(ticks);
        result
    }

    #[inline(never)]
    pub fn report(&self, output: &mut Output) {
        let mean_ticks = self.total_ticks / u64::from(self.calls.max(1));
        output.number("debug mean_instructions", instructions(mean_ticks));
        output.number("debug most_instructions", instructions(self.most_ticks.into()));
        output.number("debug ram_bytes", ram_bytes() as u32);
    }
}

fn instructions(ticks: u64) -> u32 {
    (ticks * 1000 / TICKS_PER_1000_INSTRUCTIONS) as u32
}

/// Statics and the deepest stack so far: all RAM but the words that keep their paint from reset.
fn ram_bytes() -> usize {
    let (bottom, top) = ((&raw const _stack_end).addr(), (&raw const _stack_start).addr());
    let is_painted = |&address: &usize| {
        let word = core::ptr::with_exposed_provenance::<u32>(address);
        // SAFETY: the word is aligned, in RAM, and was written at reset.
        unsafe { word.read_volatile() == STACK_PAINT_VALUE }
    };
    let unused_words = (bottom..top).step_by(4).take_while(is_painted).count();
    top - (&raw const __sdata).addr() - 4 * unused_words
}
