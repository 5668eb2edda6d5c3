/* The executor: the brick's side of the debugger. docs/rcx-protocol.md has its protocol.
 *
 * It comes last in the program's translation unit, and so sees the runtime's variables. The
 * program's own task carries out every command, between steps, so nothing here needs a lock. An
 * interrupt only copies a request, and a second task only transmits the reply. */

#include <dkey.h>
#include <lnp/lnp.h>

#define HD_VERSION 1
#define HD_PORT 13

#define HD_STREAM_BYTES 512 /* A power of two. */
#define HD_REPLY_BYTES 64
#define HD_BREAKPOINT_BYTES 32
#define HD_STACK_BYTES 512
#define HD_LOOK_MS 500
#define HD_SILENCE_MS 3000

#define HD_ARGUMENT_BYTES \
  (sizeof(hr_message_t) > HD_BREAKPOINT_BYTES ? sizeof(hr_message_t) : HD_BREAKPOINT_BYTES)
#define HD_IMAGE_WORDS \
  (10 + HR_STATE_WORDS + HR_MAILBOX_SIZE * HR_MESSAGE_WORDS + HR_NODES * (HR_NODE_WORDS + 2))

typedef unsigned char hd_byte;

enum { HD_HELLO, HD_QUIT, HD_POLL, HD_BREAK, HD_RESUME, HD_STEP, HD_PAUSE, HD_POST, HD_DETACH };
enum { HD_DONE, HD_NOT_ATTACHED, HD_REFUSED, HD_MORE = 0x80 };
enum { HD_LOOK, HD_RULE, HD_STOP, HD_END, HD_LOST, HD_FIRST_WORD = 8 };
enum { HD_AT_ENTRY, HD_AT_BREAKPOINT, HD_AFTER_STEP, HD_PAUSED, HD_SILENCE };

/* The simulator finds this in a download, to tell which program it is. */
static const hd_byte hd_identity[] = {
    'H', 'a', 'l', 'd', 'i', HD_VERSION,
    HR_BUILD_ID >> 24 & 255, HR_BUILD_ID >> 16 & 255, HR_BUILD_ID >> 8 & 255, HR_BUILD_ID & 255};
#define HD_GREETING (hd_identity + 5)
#define HD_GREETING_BYTES 5

/* Who owns the two buffers: the interrupt, the program's task, or the transmitting task. */
static volatile enum { HD_LISTENING, HD_ASKED, HD_ANSWERED, HD_OVER } hd_stage;
static volatile hd_byte hd_request[2 + HD_ARGUMENT_BYTES + 2], hd_request_length, hd_host;
static hd_byte hd_reply[2 + HD_REPLY_BYTES + 2], hd_reply_length;

static enum { HD_RUNNING, HD_STEPPING, HD_PAUSING, HD_HELD } hd_mode;
static word hd_stepped_thread;
static hd_byte hd_breakpoints[HD_BREAKPOINT_BYTES];
static hd_byte hd_is_attached, hd_is_lossless, hd_has_run, hd_is_in_step;
static uword hd_heard_at, hd_paused_ms, hd_wraps, hd_last_tick;

static hd_byte hd_stream[HD_STREAM_BYTES];
static uword hd_written, hd_sent;
/* The image as the host will have it at the end of the stream. */
static word hd_shadow[HD_IMAGE_WORDS];
static uword hd_cursor, hd_recorded_at;
static hd_byte hd_fits, hd_has_lost, hd_owes_record;

static uword hd_uptime(void) { return (uword)get_system_up_time(); }

static uword hd_now(void) { return hd_uptime() - hd_paused_ms; }

/* The stream */

static uword hd_unsent(void) { return hd_written - hd_sent; }

static void hd_write(uword number) {
  for (; number > 127; number >>= 7) hd_stream[hd_written++ % HD_STREAM_BYTES] = number | 128;
  hd_stream[hd_written++ % HD_STREAM_BYTES] = number;
}

/* A word that finds no room still differs from its shadow, and so goes with a later record. */
static void hd_compare(word value) {
  if (hd_shadow[hd_cursor] != value) {
    if (hd_unsent() > HD_STREAM_BYTES - 24) {
      hd_fits = 0;
    } else {
      hd_write(HD_FIRST_WORD + hd_cursor);
      hd_write(hd_shadow[hd_cursor] = value);
    }
  }
  hd_cursor++;
}

static void hd_compare_all(const void *words, uword count) {
  for (const word *at = words; count > 0; count--) hd_compare(*at++);
}

static word hd_number(const hr_node *node) { return node ? node - hr_pool + 1 : 0; }

/* What is not in use is passed over. */
static void hd_compare_image(void) {
  hd_cursor = 0;
  hd_compare(hr_mail_count);
  hd_compare_all(hr_sensors, 3);
  hd_compare_all(hr_motors, 6);
  hd_compare_all(&hr_state, HR_STATE_WORDS);
  uword next = hd_cursor + HR_MAILBOX_SIZE * HR_MESSAGE_WORDS;
  hd_compare_all(hr_mailbox, hr_mail_count * HR_MESSAGE_WORDS);
  for (const hr_node *node = hr_pool; node < hr_pool + HR_NODES; node++) {
    hd_cursor = next;
    next += HR_NODE_WORDS + 2;
    hd_compare_all(node, node->kind == HR_FREE ? 1 : HR_NODE_WORDS);
    if (node->kind >= HR_THEN) hd_compare(hd_number(node->left));
    if (node->kind > HR_THEN) hd_compare(hd_number(node->right));
  }
}

/* A full mailbox takes a message without growing. */
static hd_byte hd_has_new_mail(void) {
  const word *mail = (const word *)hr_mailbox, *shadow = hd_shadow + 10 + HR_STATE_WORDS;
  if (hr_mail_count == HR_MAILBOX_SIZE)
    for (uword left = HR_MAILBOX_SIZE * HR_MESSAGE_WORDS; left > 0; left--)
      if (*mail++ != *shadow++) return 1;
  return hr_mail_count != hd_shadow[0];
}

/* Writes what has changed, and then the record. Returns whether there was room for all. */
static hd_byte hd_record(hd_byte kind, word cause, const hr_node *node, word rule) {
  /* After a loss, half the room lets a stretch of records through whole. */
  if (hd_unsent() > (hd_has_lost ? HD_STREAM_BYTES / 2 : HD_STREAM_BYTES - 24)) return 0;
  hd_fits = 1;
  hd_compare_image();
  if (!hd_fits) return 0;
  if (hd_has_lost) hd_write(HD_LOST);
  hd_has_lost = 0;
  hd_write(kind);
  hd_write(hr_time - hd_recorded_at);
  hd_recorded_at = hr_time;
  if (kind >= HD_STOP) hd_write(cause);
  if (kind == HD_RULE || kind == HD_STOP) hd_write(hd_number(node));
  if (node) hd_write(rule);
  return 1;
}

/* Commands */

/* CRC-16, since LNP's sum misses two errors that cancel. It is zero over an intact message. */
static uword hd_check(const volatile hd_byte *bytes, hd_byte length) {
  uword check = 0xFFFF;
  while (length--) {
    check ^= (uword)*bytes++ << 8;
    for (hd_byte bit = 0; bit < 8; bit++) check = check & 0x8000 ? check << 1 ^ 0x1021 : check << 1;
  }
  return check;
}

static void hd_reply_word(uword value) {
  hd_reply[hd_reply_length++] = value >> 8;
  hd_reply[hd_reply_length++] = value;
}

static void hd_set_breakpoints(const volatile hd_byte *bits, hd_byte length) {
  for (hd_byte i = 0; i < HD_BREAKPOINT_BYTES; i++) hd_breakpoints[i] = i < length ? bits[i] : 0;
}

static void hd_detach(void) {
  hd_is_attached = 0;
  hd_mode = HD_RUNNING;
}

/* A debugger with another version or another source is told so, and disturbs nothing. */
static hd_byte hd_greet(const volatile hd_byte *arguments, hd_byte length) {
  hd_byte differs = length != HD_GREETING_BYTES + 1;
  for (hd_byte i = 0; i < HD_GREETING_BYTES; i++)
    differs |= arguments[i] ^ (hd_reply[hd_reply_length++] = HD_GREETING[i]);
  hd_reply_word(hd_wraps);
  hd_reply_word(hd_last_tick);
  if (differs) return HD_REFUSED;
  hd_is_lossless = arguments[HD_GREETING_BYTES] & 1;
  hd_is_attached = hd_owes_record = 1;
  hd_has_lost = hd_has_run;
  hd_sent = hd_written;
  hd_recorded_at = hd_last_tick;
  for (uword i = 0; i < HD_IMAGE_WORDS; i++) hd_shadow[i] = 0;
  hd_set_breakpoints(0, 0);
  if (hd_mode != HD_HELD) hd_mode = HD_RUNNING;
  return HD_DONE;
}

static hd_byte hd_post(const volatile hd_byte *bytes, hd_byte length) {
  union {
    hr_message_t message;
    word words[HR_MESSAGE_WORDS + 1];
  } posted;
  /* The guards have seen the mailbox, so the oldest message must not go now. */
  if (hd_is_in_step && hr_mail_count == HR_MAILBOX_SIZE) return HD_REFUSED;
  if (length != sizeof(hr_message_t)) return HD_REFUSED;
  for (word *at = posted.words; length > 0; length -= 2, bytes += 2)
    *at++ = (uword)bytes[0] << 8 | bytes[1];
  hr_post(&posted.message);
  if (!hd_record(HD_LOOK, 0, 0, 0)) hd_has_lost = 1;
  return HD_DONE;
}

static hd_byte hd_perform(hd_byte command, const volatile hd_byte *arguments, hd_byte length) {
  if (command == HD_HELLO) return hd_greet(arguments, length);
  if (command == HD_QUIT) return HD_DONE;
  if (!hd_is_attached) return HD_NOT_ATTACHED;
  if (command == HD_POST) return hd_post(arguments, length);
  if (command == HD_BREAK) {
    hd_set_breakpoints(arguments, length);
  } else if (command == HD_RESUME) {
    hd_mode = HD_RUNNING;
  } else if (command == HD_STEP && length == 2) {
    hd_mode = HD_STEPPING;
    hd_stepped_thread = (uword)arguments[0] << 8 | arguments[1];
  } else if (command == HD_PAUSE) {
    if (hd_mode != HD_HELD) hd_mode = HD_PAUSING;
  } else if (command == HD_DETACH) {
    hd_detach();
  } else if (command != HD_POLL) {
    return HD_REFUSED;
  }
  return HD_DONE;
}

static void hd_answer(hd_byte command) {
  hd_reply[0] = hd_request[0];
  hd_reply_length = 2;
  hd_reply[1] = hd_perform(command, hd_request + 2, hd_request_length - 4);
  if (command > HD_QUIT && hd_is_attached) {
    while (hd_unsent() && hd_reply_length < 2 + HD_REPLY_BYTES)
      hd_reply[hd_reply_length++] = hd_stream[hd_sent++ % HD_STREAM_BYTES];
    if (hd_unsent()) hd_reply[1] |= HD_MORE;
  }
  hd_reply_word(hd_check(hd_reply, hd_reply_length));
}

static void hd_close(void) {
  while (hd_stage == HD_ANSWERED && !msleep(1)) {}
  /* The kernel would go on calling the handler after the program's memory is gone. */
  lnp_addressing_set_handler(HD_PORT, LNP_DUMMY_ADDRESSING);
  hd_stage = HD_OVER;
}

/* Not through `hr_end`, which can lead here: a recursion would be charged to the stack. */
static __attribute__((noreturn)) void hd_quit(void) {
  for (word port = 0; port < 3; port++) hr_motor_direction(port, off);
  hd_close();
  exit(HR_STOPPED);
}

/* brickOS cuts a sleep short when it wants the program to end. */
static void hd_nap(void) {
  if (msleep(1)) hd_quit();
}

static void hd_serve(void) {
  if (hd_stage != HD_ASKED) return;
  if (hd_check(hd_request, hd_request_length)) {
    hd_stage = HD_LISTENING;
    return;
  }
  hd_byte command = hd_request[1];
  /* A repeated number means that the reply was lost. It goes again, and nothing is done twice. */
  if (command <= HD_QUIT || !hd_reply_length || hd_request[0] != hd_reply[0]) hd_answer(command);
  hd_heard_at = hd_uptime();
  /* The reply must be in memory before the other task may read it. */
  __asm__ __volatile__("" : : : "memory");
  hd_stage = HD_ANSWERED;
  if (command == HD_QUIT) hd_quit();
}

/* Runs in the serial interrupt. */
static void hd_receive(const unsigned char *bytes, unsigned char length, unsigned char from) {
  if (hd_stage != HD_LISTENING || length < 4 || length > sizeof(hd_request)) return;
  hd_request_length = length;
  while (length--) hd_request[length] = bytes[length];
  hd_host = from;
  hd_stage = HD_ASKED;
}

static wakeup_t hd_has_work(wakeup_t unused) {
  (void)unused;
  return hd_stage >= HD_ANSWERED;
}

/* A reply takes up to a third of a second, which the robot must not stand still for. */
static int hd_transmit(int argc, char **argv) {
  (void)argc, (void)argv;
  while (wait_event(hd_has_work, 0) && hd_stage == HD_ANSWERED) {
    lnp_addressing_write(hd_reply, hd_reply_length, hd_host, HD_PORT);
    if (hd_stage == HD_ANSWERED) hd_stage = HD_LISTENING;
  }
  return 0;
}

/* Holding the program */

/* A braking motor stands already, and may be holding something up. */
static void hd_power_motors(hd_byte is_on) {
  for (word port = 0; port < 3; port++) {
    word direction = hr_motors[port].direction;
    if (direction != fwd && direction != rev) continue;
    hr_motor_direction(port, is_on ? direction : off);
    hr_motors[port].direction = direction;
  }
}

/* With the motors off and the clock stopped, waits until the record is written, and after a stop
 * or the end, until the debugger lets go. A new debugger gets the record again. */
static void hd_hold(hd_byte kind, word cause, const hr_node *node, word rule) {
  uword since = hd_uptime();
  hd_power_motors(0);
  if (kind >= HD_STOP) hd_mode = HD_HELD;
  hd_owes_record = 1;
  for (;;) {
    if (hd_is_attached && hd_owes_record && hd_record(kind, cause, node, rule)) hd_owes_record = 0;
    if (dkey_multi == KEY_VIEW) hd_detach();
    if (hd_mode != HD_HELD && !(hd_is_attached && hd_owes_record)) break;
    hd_serve();
    hd_nap();
  }
  hd_power_motors(1);
  hd_paused_ms += hd_uptime() - since;
}

static void hd_stop(word cause, const hr_node *node, word rule) {
  cputs(cause == HD_AT_ENTRY ? "dbug" : "Pause");
  hd_hold(HD_STOP, cause, node, rule);
  cls();
}

static void hd_report(hd_byte kind, const hr_node *node, word rule) {
  if (hd_record(kind, 0, node, rule)) hd_owes_record = 0;
  else if (hd_is_lossless) hd_hold(kind, 0, node, rule);
  else hd_has_lost = 1;
}

/* What the runtime calls */

static void hd_start(void) {
  lnp_addressing_set_handler(HD_PORT, hd_receive);
  if (execi(hd_transmit, 0, 0, PRIO_NORMAL + 1, HD_STACK_BYTES) == -1)
    hr_end(HR_TOO_MANY_PROCESSES);
  hd_stop(HD_AT_ENTRY, 0, 0);
  hd_paused_ms = hd_uptime();
}

static void hd_poll(void) {
  if (hr_time < hd_last_tick) hd_wraps++;
  hd_last_tick = hr_time;
  hd_serve();
  if (!hd_is_attached) return;
  /* Without a move, only the sensors and the mailbox can have changed. */
  uword quiet_ms = hr_time - hd_recorded_at;
  if (hr_moves || hd_owes_record || quiet_ms >= HD_LOOK_MS || hd_has_new_mail())
    hd_report(HD_LOOK, 0, 0);
  if (hd_mode == HD_PAUSING) hd_stop(HD_PAUSED, 0, 0);
  else if (hd_is_attached && (uword)(hd_uptime() - hd_heard_at) > HD_SILENCE_MS)
    hd_stop(HD_SILENCE, 0, 0);
}

static void hd_rule(hr_node *node, word rule) {
  if (hd_is_attached) {
    hd_is_in_step = 1;
    if (rule < 8 * HD_BREAKPOINT_BYTES && hd_breakpoints[rule >> 3] >> (rule & 7) & 1)
      hd_stop(HD_AT_BREAKPOINT, node, rule);
    else if (hd_mode == HD_STEPPING && (!hd_stepped_thread || hd_stepped_thread == node->thread))
      hd_stop(HD_AFTER_STEP, node, rule);
    if (hd_is_attached) hd_report(HD_RULE, node, rule);
    hd_is_in_step = 0;
  }
  hd_has_run = 1;
}

static void hd_end(word ending) {
  while (hd_is_attached) hd_hold(HD_END, ending, 0, 0);
  hd_close();
}
