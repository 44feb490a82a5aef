/* A stand-in for g.tec's library. With -DWINDOWS it has the Windows calls, and those of kernel32 that await a read.
 *
 * Input n of scan k reads 1000 n - k % 1000, or -1000 n in test mode. Reads return odd amounts.
 */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#ifdef WINDOWS
typedef int Flag;
#else
typedef bool Flag;
#endif
typedef struct { Flag on[8]; } Analog;
typedef struct { Flag on[8], is_input[4]; } Digital;
typedef struct { short *values; unsigned size, valid; } Buffer;
typedef struct { void *status, *count; unsigned offset[2]; void *event; } Overlapped;

/* The tests read and set these. */
char port[64];
volatile int opened, started, events, switched_off, stalled, refusing;

static int device, inputs[8], count, test;
static long sent;
static double began;

static double seconds(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + t.tv_nsec * 1e-9;
}

static bool due(void) { return !stalled && sent / count <= (seconds() - began) * 256; }

static unsigned fill(Buffer *buffer) {
  unsigned n = 0;
  for (; n < buffer->size / 2 && n < 5 && due(); n++, sent++)
    buffer->values[n] = test ? -1000 * inputs[sent % count] : 1000 * inputs[sent % count] - sent / count % 1000;
  return n;
}

void *GT_OpenDevice(const char *name) {
  if (switched_off || opened) return NULL;
  snprintf(port, sizeof port, "%s", name);
  opened = 1, count = 0;
  return &device;
}

Flag GT_InitChannels(void *handle, Analog analog, Digital digital) {
  for (int i = 0; i < 8; i++) {
    if (digital.on[i] || !digital.is_input[i / 2]) return false;
    if (analog.on[i]) inputs[count++] = i + 1;
  }
  return handle == &device && !refusing;
}

Flag GT_SetTestmode(void *handle, Flag on) { return test = on, handle == &device; }
Flag GT_StartAcquisition(void *handle) { return sent = 0, began = seconds(), started = handle == &device && count; }
Flag GT_StopAcquisition(void *handle) { return started = 0, true; }
Flag GT_CloseDevice(void *handle) { return opened = 0, true; }
Flag GT_GetLastError(unsigned *code) { return *code = 7, true; }
Flag GT_TranslateErrorCode(char *text, unsigned code) { return sprintf(text, "stand-in fault %u", code) > 0; }

#ifdef WINDOWS
static Buffer *pending;

Flag GT_GetData(void *handle, Buffer *buffer, Overlapped *overlapped) {
  pending = buffer;
  return started && !switched_off && buffer->size <= 1024 && overlapped->event == &events;
}

void *CreateEventW(void *security, int manual, int set, void *name) { return events++, (void *)&events; }
int CloseHandle(void *event) { return events -= event == &events, 1; }
int CancelIoEx(void *handle, Overlapped *overlapped) { return pending = NULL, 1; }

unsigned WaitForSingleObject(void *event, unsigned milliseconds) {
  for (; !due() && milliseconds; milliseconds--) usleep(1000);
  return due() ? 0 : 0x102;
}

int GetOverlappedResult(void *handle, Overlapped *overlapped, unsigned *size, int wait) {
  if (pending) *size = 2 * fill(pending);
  return pending != NULL;
}
#else
Flag GT_GetData(void *handle, Buffer *buffer) {
  while (!due() && !switched_off) usleep(1000);
  buffer->valid = fill(buffer);
  return started && !switched_off && buffer->size <= 1024;
}
#endif
