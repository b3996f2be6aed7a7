/* The file of those who may log in: a line of JSON for each, with a hash in place of the password. */
#ifndef SL_CLIENTS_MONITOR_LOGINS_USERS_H
#define SL_CLIENTS_MONITOR_LOGINS_USERS_H

#include <sodium.h>

#include "proto/codec/field.h"
#include "proto/codec/writer.h"

enum { SL_MAX_USER_NAME = 64, SL_MIN_PASSWORD = 8, SL_MAX_PASSWORD = 256 };

typedef enum { SL_USER_SAW, SL_USER_OBSERVER, SL_USER_OPERATOR } sl_user_role_t;

/* Ends with NULL. */
extern const char *const sl_user_role_names[];

typedef struct {
    char name[SL_MAX_USER_NAME + 1];
    sl_user_role_t role;
    char station[SL_MAX_STATION_NAME + 1]; /* of a saw, and otherwise empty */
    char hash[crypto_pwhash_STRBYTES];
} sl_user_t;

/* Starts out zeroed. Its owner frees the items. */
typedef struct {
    sl_user_t *items;
    size_t count, capacity;
} sl_users_t;

/* Into room for SL_MAX_USER_NAME bytes and a NUL. */
sl_read_fn sl_read_user_name;

/* Returns 0, or a negative errno and a refusal whose message says all but the path. */
int sl_users_load(const char *path, sl_users_t *out, sl_refusal_t *refusal);

/* Replaces the file at one stroke, and keeps its owner and mode. A new one is for its owner alone. Returns 0
 * or a negative errno. */
int sl_users_save(const sl_users_t *self, const char *path);

/* A tablet's keyboard likes to begin with a capital, so the case of ASCII letters is ignored. NULL if there
 * is none. */
sl_user_t *sl_users_find(const sl_users_t *self, const char *name);

/* Adds the name, role and station to an inner map. */
void sl_put_user(sl_writer_t *out, const sl_user_t *user);

/* Each takes tens of milliseconds and 64 MiB. The first returns 0 or -ENOMEM. The second takes as long for a
 * user that is NULL, so that its time does not tell which names exist. */
int sl_user_set_password(sl_user_t *self, const char *password);
bool sl_user_has_password(const sl_user_t *self, const char *password);

#endif
