/* brickOS in virtual time. It reads `END` and then `TIME PORT VALUE`s, and prints each command as
 * the machine does, and at last the ending and how far apart the commands' stack frames were. */

int scanf(const char *format, ...);
int printf(const char *format, ...);
__attribute__((noreturn)) void exit(int code);

typedef enum { off, fwd, rev, brake } MotorDirection;
#define MIN_SPEED 0
#define MAX_SPEED 255

static long now, end = -1, next_time = -1;
static int levels[3], next_port, next_value;
static unsigned long lowest_frame = -1, highest_frame;

static void read_line(void) {
  if (scanf("%ld %d %d", &next_time, &next_port, &next_value) != 3) next_time = -1;
}

/* The program's clock starts after its first sleep, in which the sensors warm up. */
static void msleep(unsigned ms) {
  if (end >= 0) now += ms;
  else if (scanf("%ld", &end) == 1) read_line();
  for (; next_time >= 0 && next_time <= now; read_line()) levels[next_port] = next_value;
}

static void command(const char *kind, char port, const char *name, int number) {
  unsigned long frame = (unsigned long)__builtin_frame_address(0);
  if (end < 0) return;
  if (frame < lowest_frame) lowest_frame = frame;
  if (frame > highest_frame) highest_frame = frame;
  printf("%6ld ms  Motor%s Out_%c ", now, kind, port);
  if (name) printf("%s\n", name);
  else printf("%d\n", number);
}

static const char *const directions[] = {"Off", "Fwd", "Rev", "Brake"};
#define motor_a_dir(it) command("Dir", 'A', directions[it], 0)
#define motor_b_dir(it) command("Dir", 'B', directions[it], 0)
#define motor_c_dir(it) command("Dir", 'C', directions[it], 0)
#define motor_a_speed(it) command("Speed", 'A', 0, it)
#define motor_b_speed(it) command("Speed", 'B', 0, it)
#define motor_c_speed(it) command("Speed", 'C', 0, it)

#define ds_active(sensor)
#define ds_passive(sensor)
#define ds_rotation_on(sensor)
#define ds_rotation_set(sensor, position)
#define LIGHT_1 levels[0]
#define LIGHT_2 levels[1]
#define LIGHT_3 levels[2]
#define TOUCH_1 levels[0]
#define TOUCH_2 levels[1]
#define TOUCH_3 levels[2]
#define ROTATION_1 levels[0]
#define ROTATION_2 levels[1]
#define ROTATION_3 levels[2]
#define TEMPERATURE_1 levels[0]
#define TEMPERATURE_2 levels[1]
#define TEMPERATURE_3 levels[2]

#define cputs(text) (void)(text)
#define get_system_up_time() now
#define shutdown_requested() (now >= end)
#define exit(ending) printf("%d %lu\n", ending, highest_frame - lowest_frame), exit(0)
