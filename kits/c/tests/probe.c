/* Shows what the kit hands a firmware as debug values, for the scenarios in this folder. */
#include "oxitwin.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint32_t recent_ir[OXITWIN_BLOCK_LENGTH], ir_before_dimming, previous_block_ms;
static int samples, wrong_blocks;

static void on_sample(uint32_t red, uint32_t ir) {
    (void)red;
    /* Either would break the protocol if it reached oxitwin's streams. */
    printf("end\nspo2 ");
    fflush(stdout);
    oxitwin_debug("getchar", getchar());

    memmove(recent_ir, recent_ir + 1, sizeof recent_ir - sizeof ir);
    recent_ir[OXITWIN_BLOCK_LENGTH - 1] = ir;
    if (++samples == 450) {
        ir_before_dimming = ir;
        oxitwin_led_currents(10, 10);
    }
    if (ir_before_dimming) oxitwin_debug("dimmed_to", (double)ir / ir_before_dimming);
    oxitwin_debug("ms_per_sample", (double)millis() / samples);
}

static void on_block(uint32_t *red, uint32_t *ir, int32_t length) {
    wrong_blocks += memcmp(ir, recent_ir, sizeof recent_ir) != 0;
    oxitwin_debug("wrong_blocks", wrong_blocks);
    oxitwin_debug("block_step_ms", millis() - previous_block_ms);
    previous_block_ms = millis();
    /* The next block must not show this. */
    for (int at = 0; at < length; at++) red[at] = ir[at] = 0;
}

void oxitwin_setup(oxitwin_config *config) {
    if (getenv("PROBE_BAD_NAME")) oxitwin_debug("two words", 1);
    config->block_step = 30;
    config->on_sample = on_sample;
    config->on_block = on_block;
    oxitwin_led_currents(20, 20);
}
