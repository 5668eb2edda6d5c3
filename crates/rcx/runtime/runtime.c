/* The runtime. It takes the same turns as `simulate` in Control.Embedded.
 *
 * The running processes are a tree, in a fixed pool of nodes. A process call does not call: it
 * returns the node of the next process to the dispatcher, so the stack stays as it is. */

#define HR_MAILBOX_SIZE 16
#define HR_ROUNDS_PER_TICK 100
#define HR_WARM_UP_MS 20

#define HR_STATE_WORDS (sizeof(hr_state_t) / sizeof(word))
#define HR_MESSAGE_WORDS (sizeof(hr_message_t) / sizeof(word))
#define HR_NODE_WORDS (3 + sizeof(hr_arguments_t) / sizeof(word))

/* Whole degrees Celsius, by the line that brickOS fits in TemperatureSensor.H. */
#ifndef TEMPERATURE_1
#define HR_CELSIUS(raw) ((767 - (int)ds_scale(raw)) * 31 >> 8)
#define TEMPERATURE_1 HR_CELSIUS(SENSOR_1)
#define TEMPERATURE_2 HR_CELSIUS(SENSOR_2)
#define TEMPERATURE_3 HR_CELSIUS(SENSOR_3)
#endif

#define HR_OPTIONAL static __attribute__((unused))
#define HR_SITE static inline __attribute__((always_inline))

enum { HR_FREE, HR_CALL, HR_WAIT, HR_THEN, HR_PARALLEL, HR_CHOICE };

typedef struct hr_node {
  word kind;
#ifdef HALDI_DEBUG
  word thread;
#endif
  word site;
  hr_arguments_t arguments;
  struct hr_node *left, *right;
} hr_node;

static hr_node hr_pool[HR_NODES];
static hr_state_t hr_state;
static hr_message_t hr_mailbox[HR_MAILBOX_SIZE];
static word hr_mail_count;
HR_OPTIONAL hr_message_t hr_blank_message;
/* A bit for each message that the current step has taken. They go when the step is over. */
static uword hr_taken;
static word hr_sensors[3];
static word hr_has_sampled;
static uword hr_time;
static uword hr_moves;

/* The generated part. A site returns what its node becomes, or that node if no rule applies.
 * Inline, the dispatcher's frame would be on the stack once for each level of the tree. */
static __attribute__((noinline)) hr_node *hr_dispatch(hr_node *self);
static hr_node *hr_boot(void);
static void hr_connect_sensors(void);
static void hr_sample_sensors(void);

#ifdef HALDI_DEBUG
static void hd_start(void);
static void hd_poll(void);
static void hd_rule(hr_node *node, word rule);
static void hd_end(word ending);
static uword hd_now(void);

static struct { word direction, speed; } hr_motors[3];
static word hr_thread = 1;
#define HR_DEBUG(code) code
#define HR_NOW() hd_now()
#define HR_WAIT_AT(duration, site) hr_at(hr_wait(duration), site)
#else
#define HR_DEBUG(code)
#define HR_NOW() ((uword)get_system_up_time())
#define HR_WAIT_AT(duration, site) hr_wait(duration)
#endif

/* Motors */

static void hr_motor_direction(word port, word direction) {
  HR_DEBUG(hr_motors[port].direction = direction);
  if (port == 0) motor_a_dir((MotorDirection)direction);
  else if (port == 1) motor_b_dir((MotorDirection)direction);
  else motor_c_dir((MotorDirection)direction);
}

static void hr_motor_speed(word port, word speed) {
  if (speed < MIN_SPEED) speed = MIN_SPEED;
  if (speed > MAX_SPEED) speed = MAX_SPEED;
  HR_DEBUG(hr_motors[port].speed = speed);
  if (port == 0) motor_a_speed(speed);
  else if (port == 1) motor_b_speed(speed);
  else motor_c_speed(speed);
}

/* Stops the motors, shows `Err` and a number unless all is well, and ends the task. */
static __attribute__((noreturn)) void hr_end(word ending) {
  static char text[] = "Err 0";
  for (word port = 0; port < 3; port++) hr_motor_direction(port, off);
  if (ending != HR_TERMINATED && ending != HR_STOPPED) {
    text[4] = '0' + ending;
    cputs(text);
  }
  HR_DEBUG(hd_end(ending));
  exit(ending);
}

/* The mailbox */

static void hr_remove_messages(uword bits) {
  hr_message_t *from = hr_mailbox, *to = hr_mailbox;
  for (word left = hr_mail_count; left > 0; left--, from++, bits >>= 1) {
    if (bits & 1) hr_mail_count--;
    else *to++ = *from;
  }
}

/* A full mailbox loses its oldest message. Words that a message does not use must be zero. */
HR_OPTIONAL void hr_post(const hr_message_t *message) {
  if (hr_mail_count == HR_MAILBOX_SIZE) hr_remove_messages(1);
  hr_mailbox[hr_mail_count++] = *message;
}

HR_OPTIONAL void hr_dequeue(const hr_message_t *message) {
  const hr_message_t *at = hr_mailbox;
  uword bit = 1;
  for (word left = hr_mail_count; left > 0; left--, at++, bit <<= 1) {
    uword differs = hr_taken & bit;
    for (uword i = 0; i < HR_MESSAGE_WORDS; i++)
      differs |= ((const word *)at)[i] ^ ((const word *)message)[i];
    if (!differs) {
      hr_taken |= bit;
      return;
    }
  }
}

/* Process expressions */

static hr_node *hr_new(word kind, word site) {
  hr_node *node = hr_pool;
  while (node->kind != HR_FREE)
    if (++node == hr_pool + HR_NODES) hr_end(HR_TOO_MANY_PROCESSES);
  node->kind = kind;
  node->site = site;
  node->left = node->right = 0;
  HR_DEBUG(node->thread = hr_thread);
  return node;
}

static hr_node *hr_call(word site) { return hr_new(HR_CALL, site); }

HR_OPTIONAL hr_node *hr_wait(word duration) {
  hr_node *node = hr_new(HR_WAIT, 0);
  node->arguments.deadline = duration > 0 ? hr_time + duration : hr_time;
  return node;
}

HR_OPTIONAL hr_node *hr_then(hr_node *first, word site) {
  hr_node *node = hr_new(HR_THEN, site);
  node->left = first;
  return node;
}

#ifdef HALDI_DEBUG
HR_OPTIONAL hr_node *hr_at(hr_node *node, word site) {
  node->site = site;
  return node;
}

static word hr_unused_thread(void) {
  word thread = 1;
  for (hr_node *node = hr_pool; node < hr_pool + HR_NODES; node++) {
    if (node->kind != HR_FREE && node->thread == thread) {
      thread++;
      node = hr_pool - 1;
    }
  }
  return thread;
}

static void hr_move_to_thread(hr_node *node, word thread) {
  for (; node; node = node->left) {
    if (node->thread == hr_thread) node->thread = thread;
    hr_move_to_thread(node->right, thread);
  }
}
#endif

HR_OPTIONAL hr_node *hr_pair(word kind, hr_node *left, hr_node *right) {
  hr_node *node = hr_new(kind, 0);
  node->left = left;
  node->right = right;
  HR_DEBUG(if (kind == HR_PARALLEL) hr_move_to_thread(right, hr_unused_thread()));
  return node;
}

/* The dispatcher */

#if HR_HAS_CHOICE
static void hr_discard(hr_node *node) {
  for (; node; node = node->left) {
    node->kind = HR_FREE;
    hr_discard(node->right);
  }
}
#endif

/* Gives each process in a tree one turn, from left to right. Returns what is left of the tree. */
static hr_node *hr_turn(hr_node *node) {
  hr_node *next = 0;
  word kind = node->kind;
  if (kind == HR_WAIT) {
    if ((word)(hr_time - node->arguments.deadline) < 0) return node;
  } else if (kind == HR_PARALLEL) {
    node->left = hr_turn(node->left);
    node->right = hr_turn(node->right);
    if (node->left && node->right) return node;
    next = node->left ? node->left : node->right;
#if HR_HAS_CHOICE
  } else if (kind == HR_CHOICE) {
    uword moves = hr_moves;
    hr_node *other = node->right;
    next = hr_turn(node->left);
    if (hr_moves == moves) {
      other = next;
      next = hr_turn(node->right);
      if (hr_moves == moves) return node;
    }
    hr_discard(other);
#endif
  } else {
    if (kind == HR_THEN && (node->left = hr_turn(node->left))) return node;
    HR_DEBUG(hr_thread = node->thread);
    next = hr_dispatch(node);
    if (next == node) return node;
    if (hr_taken) hr_remove_messages(hr_taken);
    hr_taken = 0;
  }
  node->kind = HR_FREE;
  hr_moves++;
  return next;
}

int main(int argc, char **argv) {
  (void)argc, (void)argv;
  for (word port = 0; port < 3; port++) hr_motor_speed(port, MAX_SPEED);
  hr_connect_sensors();
  msleep(HR_WARM_UP_MS);
  hr_node *root = hr_boot();
  HR_DEBUG(hd_start());
  while (!shutdown_requested()) {
    hr_time = HR_NOW();
    hr_sample_sensors();
    hr_has_sampled = 1;
    word rounds = HR_ROUNDS_PER_TICK;
    do {
      HR_DEBUG(hd_poll());
      hr_moves = 0;
      root = hr_turn(root);
      if (!root) hr_end(HR_TERMINATED);
    } while (hr_moves && --rounds);
    msleep(1);
  }
  hr_end(HR_STOPPED);
}
