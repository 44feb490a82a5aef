/* An Arduino Uno in simavr: uno FIRMWARE.elf SERIAL_FD SPEED LOCKSTEP.
 *
 * Prints "cycle host-seconds pins" whenever a pin changes, and every 10 simulated ms. Bit n of pins is Arduino pin n.
 * Orders on standard input: r resets; i and o damage one byte of the next line that carries a start or stop command,
 * going in or coming out; m and u mute and unmute the serial line. It ends when standard input does.
 */
#define _GNU_SOURCE
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include <simavr/avr_ioport.h>
#include <simavr/avr_uart.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>

enum { HZ = 16000000, SLICE = HZ / 2000 };

static avr_t *avr;
static int serial, full, muted, damage_in, damage_out, damage_answer;
static unsigned pins;

static double host_time(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec * 1e-9;
}

static void report(void) { printf("%llu %.6f %u\n", (unsigned long long)avr->cycle, host_time(), pins); }

static void on_pin(avr_irq_t *irq, uint32_t high, void *pin) {
  unsigned bit = 1u << (long)pin, next = high & 1 ? pins | bit : pins & ~bit;
  if (next == pins) return;
  pins = next;
  report();
}

static void on_output(avr_irq_t *irq, uint32_t value, void *unused) {
  unsigned char byte = value;
  if (damage_answer && byte == ',') byte ^= 4, damage_answer = 0;
  fflush(stdout); /* Whoever reads an answer can then see the pins as they were when it was sent. */
  if (!muted && write(serial, &byte, 1) < 0) return;
}

static void on_flow(avr_irq_t *irq, uint32_t value, void *is_full) { full = is_full != NULL; }

static void no_sleep(avr_t *unused, avr_cycle_count_t cycles) {}

static unsigned char pass_in(unsigned char byte) {
  static int commas;
  commas = byte == ':' ? 0 : commas + (byte == ',');
  if (commas != 1 || (byte != '3' && byte != '4')) return byte;
  if (damage_in) return damage_in--, byte ^ 7; /* Turns start into stop, and stop into start. */
  if (damage_out) damage_out--, damage_answer = 1;
  return byte;
}

static void quiet_uart(void) {
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
}

int main(int argc, char **argv) {
  static elf_firmware_t firmware;
  if (argc != 5 || elf_read_firmware(argv[1], &firmware)) return 2;
  serial = atoi(argv[2]);
  double speed = atof(argv[3]);
  int lockstep = atoi(argv[4]);
  fcntl(serial, F_SETFL, O_NONBLOCK);
  fcntl(0, F_SETFL, O_NONBLOCK);

  avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  firmware.frequency = HZ;
  avr_load_firmware(avr, &firmware);
  avr->sleep = no_sleep;
  quiet_uart();
  for (long pin = 2; pin < 14; pin++)
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(pin < 8 ? 'D' : 'B'), pin % 8), on_pin, (void *)pin);
  avr_irq_t *uart = avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), 0);
  avr_irq_register_notify(uart + UART_IRQ_OUTPUT, on_output, NULL);
  avr_irq_register_notify(uart + UART_IRQ_OUT_XON, on_flow, NULL);
  avr_irq_register_notify(uart + UART_IRQ_OUT_XOFF, on_flow, &full);

  double due = host_time();
  avr_cycle_count_t heard = 0, until = 0;
  for (unsigned long slice = 0;; slice++) {
    unsigned char byte;
    ssize_t got;
    while ((got = read(0, &byte, 1)) > 0) {
      damage_in += byte == 'i';
      damage_out += byte == 'o';
      muted = byte == 'm' || (muted && byte != 'u');
      if (byte == 'r') {
        avr_cycle_count_t cycle = avr->cycle;
        avr_reset(avr);
        avr->cycle = cycle;
        quiet_uart();
        pins = full = 0;
      }
      printf("done\n");
      report();
      fflush(stdout);
    }
    if (got == 0) return 0;
    /* At most what 115200 baud carries in one slice. */
    for (int n = 0; n < 5 && !full && read(serial, &byte, 1) > 0; n++) {
      heard = avr->cycle;
      if (!muted) avr_raise_irq(uart + UART_IRQ_INPUT, pass_in(byte));
    }
    if (lockstep && avr->cycle > heard + HZ) {
      poll(&(struct pollfd){serial, POLLIN, 0}, 1, 10);
      continue;
    }
    for (until += SLICE; avr->cycle < until;) {
      int state = avr_run(avr);
      if (state == cpu_Done || state == cpu_Crashed) return 1;
    }
    if (slice % 20 == 0) report(), fflush(stdout);
    due += (double)SLICE / HZ / speed;
    double ahead = due - host_time();
    if (ahead > 0) usleep(ahead * 1e6);
    /* Racing through a long stall would look like a silent host to the firmware. */
    if (ahead < -0.05) due = host_time();
  }
}
