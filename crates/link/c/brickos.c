/* A stand-in for brickOS, under a program that was compiled for the host.
 *
 * It talks to the simulator on its standard input and output, in messages of a kind, a length and
 * that many bytes. Each run of the program is a child process, and so starts with fresh memory.
 *
 * Tasks are threads, of which only the holder of `processor` runs. The clock goes on when the
 * program sleeps, and is then held back to the real one, so a busy host changes no timing. */

#include <poll.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "brickos.h"

enum { TOLD_START, TOLD_STOP, TOLD_PACKET, TOLD_SENSOR, TOLD_VIEW };
enum { TELL_ENDED, TELL_PACKET, TELL_MOTOR, TELL_SENSOR, TELL_DISPLAY };

/* The clock does not hurry to make up for more than this. */
#define MAX_LAG_MS 50

/* A port of -1 ends the run, and one of -2 the script. */
static const struct {
  unsigned long time;
  int port, value;
} script[] = {
#include "script.h"
    {0, -2, 0}};

static pthread_mutex_t processor = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_switched = PTHREAD_COND_INITIALIZER;
static lnp_addressing_handler_t handlers[16];
static int sensors[3], script_line, has_script_ended, is_stopping;
static unsigned long uptime, program_time;
static long long booted_at;
volatile unsigned char dkey_multi;

static long long real_ms(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

/* Without the simulator there is nothing left to do. */
static void read_exactly(unsigned char *bytes, size_t count) {
  while (count > 0) {
    ssize_t got = read(0, bytes, count);
    if (got <= 0) _exit(0);
    bytes += got, count -= got;
  }
}

static void read_message(unsigned char message[257]) {
  read_exactly(message, 2);
  read_exactly(message + 2, message[1]);
}

static void tell(int kind, const void *head, int head_length, const void *rest, int rest_length) {
  unsigned char message[257] = {kind, head_length + rest_length};
  memcpy(message + 2, head, head_length);
  memcpy(message + 2 + head_length, rest, rest_length);
  if (write(1, message, 2 + message[1]) < 0) _exit(0);
}

/* The program's own clock, which stands still under the debugger, without its wrapping around. */
static unsigned long now(void) {
  long time = sim_program_time();
  if (time >= 0) program_time += (unsigned short)(time - program_time);
  return program_time;
}

static void tell_change(int kind, int port, int value) {
  unsigned long time = now();
  unsigned char bytes[] = {time >> 24, time >> 16, time >> 8, time, port, value >> 8, value};
  tell(kind, bytes, sizeof bytes, "", 0);
}

static void set_sensor(int port, int value) {
  sensors[port] = value;
  tell_change(TELL_SENSOR, port, value);
}

static void follow_script(void) {
  for (; script[script_line].port != -2 && script[script_line].time <= now(); script_line++) {
    if (script[script_line].port == -1) has_script_ended = 1;
    else set_sensor(script[script_line].port, script[script_line].value);
  }
}

static void take_interrupt(void) {
  unsigned char message[257], *body = message + 2;
  read_message(message);
  if (message[0] == TOLD_STOP) is_stopping = 1;
  else if (message[0] == TOLD_VIEW) dkey_multi = KEY_VIEW;
  else if (message[0] == TOLD_SENSOR) set_sensor(body[0], (short)(body[1] << 8 | body[2]));
  else if (message[0] == TOLD_PACKET && handlers[body[0]])
    handlers[body[0]](body + 2, message[1] - 2, body[1]);
}

int sim_sensor(int port) {
  follow_script();
  return sensors[port];
}

void sim_motor(int port, int is_speed, int value) {
  if (sim_program_time() >= 0) tell_change(TELL_MOTOR, 2 * port + is_speed, value);
}

void cputs(const char *text) {
  /* The executor clears the display as it goes on, which is when a finger would leave the key. */
  if (!*text) dkey_multi = 0;
  tell(TELL_DISPLAY, text, strnlen(text, 5), "", 0);
}

unsigned long get_system_up_time(void) { return uptime; }

int shutdown_requested(void) {
  if (sim_program_time() >= 0) follow_script();
  return is_stopping || has_script_ended;
}

/* Only the program's first task sleeps. */
unsigned msleep(unsigned ms) {
  uptime += ms;
  if (real_ms() - booted_at > (long long)uptime + MAX_LAG_MS) booted_at = real_ms() - uptime;
  for (;;) {
    struct pollfd input = {0, POLLIN, 0};
    long long left = booted_at + uptime - real_ms();
    pthread_cond_broadcast(&has_switched);
    pthread_mutex_unlock(&processor);
    int has_input = poll(&input, 1, left > 0 ? left : 0) > 0;
    pthread_mutex_lock(&processor);
    if (has_input) take_interrupt();
    if (is_stopping || !has_input) return is_stopping;
  }
}

wakeup_t wait_event(wakeup_t (*is_due)(wakeup_t), wakeup_t data) {
  wakeup_t result = 0;
  while (!is_stopping && !(result = is_due(data))) pthread_cond_wait(&has_switched, &processor);
  return result;
}

static void *run_task(void *code) {
  pthread_mutex_lock(&processor);
  ((int (*)(int, char **))code)(0, 0);
  pthread_mutex_unlock(&processor);
  return 0;
}

int execi(int (*code)(int, char **), int argc, char **argv, int priority, unsigned stack) {
  pthread_t task;
  (void)argc, (void)argv, (void)priority, (void)stack;
  return pthread_create(&task, 0, run_task, (void *)code) ? -1 : 1;
}

void lnp_addressing_set_handler(unsigned char port, lnp_addressing_handler_t handler) {
  handlers[port] = handler;
}

int lnp_addressing_write(const unsigned char *bytes, unsigned char length, unsigned char to,
                         unsigned char port) {
  unsigned char addresses[] = {port, to};
  tell(TELL_PACKET, addresses, 2, bytes, length);
  return 0;
}

/* A program in an endless computation reads no input, and would outlive the simulator. */
static void *watch_simulator(void *unused) {
  struct pollfd input = {0, 0, 0};
  while (poll(&input, 1, -1) <= 0) {}
  _exit(0);
  return unused;
}

int main(void) {
  for (;;) {
    unsigned char message[257];
    int status;
    read_message(message);
    if (message[0] != TOLD_START) continue;
    pid_t run = fork();
    if (run == 0) {
      pthread_t watcher;
      pthread_create(&watcher, 0, watch_simulator, 0);
      booted_at = real_ms();
      pthread_mutex_lock(&processor);
      return sim_program(0, 0);
    }
    int has_exited = run > 0 && wait(&status) == run && WIFEXITED(status);
    unsigned char ending = has_exited ? WEXITSTATUS(status) : 255;
    tell(TELL_ENDED, &ending, 1, "", 0);
  }
}
