// An SSVEP stimulator for the Arduino Uno or Nano: eight LEDs on pins 2 to 9, timed by Timer 1.
// Pin 12 is high during a trial. Wiring and the serial protocol are described in docs/leds.md.

#include <avr/sleep.h>
#include <util/atomic.h>
#include <util/crc16.h>

#if !defined(__AVR_ATmega328P__) && !defined(__AVR_ATmega328PB__)
#error "This sketch needs an ATmega328P. Choose Arduino Uno (not R4) or Nano under Tools > Board."
#endif

// The true rate of this board's clock. If the driver warns that the clock is off, put its figure here.
const uint32_t CLOCK_HZ = F_CPU;

const uint8_t VERSION = 1;
const uint8_t LEDS = 8;
const uint16_t TICKS_PER_SECOND = 10000;
const uint16_t CYCLES_PER_TICK = F_CPU / TICKS_PER_SECOND;
const uint16_t WATCHDOG_TICKS = 2 * TICKS_PER_SECOND;
const uint8_t TRIAL_PIN = _BV(PB4);

enum State : uint8_t { FRESH, DARK, FLICKERING, TIMED_OUT };

// One cycle of flicker is 2^32. The LED is lit while position < width, and position grows by step at each tick.
// Rounding never adds up, so an edge is less than one tick late however long the trial is.
struct Led {
  uint32_t step, width, position;
};

Led loaded[LEDS], running[LEDS];
volatile uint8_t trialPin;  // stays low for steady lights, such as a cue
volatile State state = FRESH;
volatile uint32_t ticks, changedAt;
volatile uint16_t silence;

// A sequence number, a command, three numbers for each LED, and the checksum.
const uint8_t MOST_FIELDS = 3 + 3 * LEDS;
uint32_t fields[MOST_FIELDS];
uint8_t fieldCount;
uint16_t checksum, checksumBeforeField;
bool receiving;

enum Command : uint8_t { HELLO = 1, LOAD, START, STOP, PING };

static inline void show(uint8_t lit, uint8_t trial) {
  PORTD = (PORTD & 0x03) | (lit << 2);
  PORTB = (PORTB & ~(0x03 | TRIAL_PIN)) | (lit >> 6) | trial;
}

// The watchdog lives here, so that it works even if the main loop is stuck.
ISR(TIMER1_COMPA_vect) {
  ticks++;
  if (state == FLICKERING && ++silence >= WATCHDOG_TICKS) state = TIMED_OUT;
  if (state != FLICKERING) {
    show(0, 0);
    return;
  }
  uint8_t lit = 0;
  for (Led *led = running; led < running + LEDS; led++) {
    lit >>= 1;
    if (led->position < led->width) lit |= 0x80;
    led->position += led->step;
  }
  show(lit, trialPin);
}

static void send(const uint32_t *values, uint8_t count) {
  uint16_t crc = 0xFFFF;
  Serial.write(':');
  for (uint8_t i = 0; i < count; i++) {
    for (int8_t shift = 28; shift >= 0; shift -= 4) {
      if (shift && !(values[i] >> shift)) continue;
      char digit = "0123456789ABCDEF"[(values[i] >> shift) & 15];
      Serial.write(digit);
      crc = _crc_xmodem_update(crc, digit);
    }
    Serial.write(',');
    crc = _crc_xmodem_update(crc, ',');
  }
  Serial.println(crc, HEX);
}

static void obey(uint32_t sequence, uint32_t command, uint8_t arguments) {
  static uint32_t previous;
  if (command < HELLO || command > PING || arguments != (command == LOAD ? 3 * LEDS : 0)) return;
  // The host repeats a command whose answer was lost. Starting twice would shift the phase.
  bool repeated = sequence == previous;
  previous = sequence;
  if (command == LOAD) memcpy(loaded, fields + 2, sizeof loaded);

  uint32_t answer[8] = {sequence, 0, 0, 0, VERSION, LEDS, CLOCK_HZ, CYCLES_PER_TICK};
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
    silence = 0;
    if (command == HELLO) {
      state = DARK;
    } else if (command == START && !repeated && state != FRESH) {
      memcpy(running, loaded, sizeof running);
      trialPin = 0;
      for (const Led &led : running) {
        if (led.step) trialPin = TRIAL_PIN;
      }
      state = FLICKERING;
      changedAt = ticks;
    } else if (command == STOP && !repeated) {
      if (state == FLICKERING) state = DARK;
      changedAt = ticks;
    }
    answer[1] = state;
    answer[2] = ticks;
    answer[3] = ticks - changedAt;
  }
  send(answer, command == HELLO ? 8 : 4);
}

// Numbers and the checksum are worked out as the bytes arrive, so a command acts as soon as its line ends.
static void receive(char letter) {
  if (letter == ':') {
    receiving = true;
    fields[fieldCount = 0] = 0;
    checksum = 0xFFFF;
    return;
  }
  if (!receiving) return;
  checksum = _crc_xmodem_update(checksum, letter);
  if (letter >= '0' && letter <= '9') {
    fields[fieldCount] = fields[fieldCount] << 4 | (letter - '0');
  } else if (letter >= 'A' && letter <= 'F') {
    fields[fieldCount] = fields[fieldCount] << 4 | (letter - 'A' + 10);
  } else if (letter == ',' && fieldCount + 1 < MOST_FIELDS) {
    fields[++fieldCount] = 0;
    checksumBeforeField = checksum;
  } else {
    receiving = false;
    bool whole = (letter == '\n' || letter == '\r') && fieldCount >= 2 && fields[fieldCount] == checksumBeforeField;
    if (whole) obey(fields[0], fields[1], fieldCount - 2);
  }
}

void setup() {
  DDRD |= 0xFC;
  DDRB |= 0x03 | TRIAL_PIN;
  TIMSK0 = 0;  // The interrupt behind millis() would only delay ours.
  TCCR1A = 0;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  OCR1A = CYCLES_PER_TICK - 1;
  TCNT1 = 0;
  TIMSK1 = _BV(OCIE1A);
  set_sleep_mode(SLEEP_MODE_IDLE);
  Serial.begin(115200);
  Serial.println(F("SSVEP LEDs ready"));
}

void loop() {
  while (Serial.available()) receive(Serial.read());
  sleep_mode();
}
