/* As much of brickOS's interface as a compiled program and the executor use. In the simulator,
 * each of brickOS's headers is this one. */

#ifndef HALDI_BRICKOS_H
#define HALDI_BRICKOS_H

typedef enum { off, fwd, rev, brake } MotorDirection;
#define MIN_SPEED 0
#define MAX_SPEED 255

void sim_motor(int port, int is_speed, int value);
#define motor_a_dir(direction) sim_motor(0, 0, direction)
#define motor_b_dir(direction) sim_motor(1, 0, direction)
#define motor_c_dir(direction) sim_motor(2, 0, direction)
#define motor_a_speed(speed) sim_motor(0, 1, speed)
#define motor_b_speed(speed) sim_motor(1, 1, speed)
#define motor_c_speed(speed) sim_motor(2, 1, speed)

/* A script gives what the sensors mean, so there are no raw values to set up. */
int sim_sensor(int port);
#define ds_active(sensor) ((void)0)
#define ds_passive(sensor) ((void)0)
#define ds_rotation_on(sensor) ((void)0)
#define ds_rotation_set(sensor, position) ((void)0)
#define LIGHT_1 sim_sensor(0)
#define LIGHT_2 sim_sensor(1)
#define LIGHT_3 sim_sensor(2)
#define TOUCH_1 (sim_sensor(0) != 0)
#define TOUCH_2 (sim_sensor(1) != 0)
#define TOUCH_3 (sim_sensor(2) != 0)
#define ROTATION_1 sim_sensor(0)
#define ROTATION_2 sim_sensor(1)
#define ROTATION_3 sim_sensor(2)
#define TEMPERATURE_1 sim_sensor(0)
#define TEMPERATURE_2 sim_sensor(1)
#define TEMPERATURE_3 sim_sensor(2)

void cputs(const char *text);
#define cls() cputs("")

#define KEY_VIEW 4
extern volatile unsigned char dkey_multi;

#define PRIO_NORMAL 10
typedef unsigned long wakeup_t;
int execi(int (*code)(int, char **), int argc, char **argv, int priority, unsigned stack);
wakeup_t wait_event(wakeup_t (*is_due)(wakeup_t), wakeup_t data);
unsigned msleep(unsigned ms);
unsigned long get_system_up_time(void);
int shutdown_requested(void);

typedef void (*lnp_addressing_handler_t)(const unsigned char *, unsigned char, unsigned char);
#define LNP_DUMMY_ADDRESSING ((lnp_addressing_handler_t)0)
void lnp_addressing_set_handler(unsigned char port, lnp_addressing_handler_t handler);
int lnp_addressing_write(const unsigned char *bytes, unsigned char length, unsigned char to,
                         unsigned char port);

__attribute__((noreturn)) void exit(int code);

/* The program's side. Its time is negative until its first round. */
int sim_program(int argc, char **argv);
long sim_program_time(void);

#endif
