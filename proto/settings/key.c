#include "proto/settings/key.h"

#include "proto/codec/wire.h"
#include "proto/settings/option.h"

enum { KEY_BYTES = 32, MAX_CERTIFICATE = 1 << 16 };

static bool parse(const char *text, sl_key_t *out)
{
    uint8_t bytes[KEY_BYTES];
    return strlen(text) == SL_KEY_TEXT_SIZE && zmq_z85_decode(bytes, text) &&
           zmq_z85_encode(out->text, bytes, sizeof bytes);
}

int sl_read_key(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    const char *text;
    const int error = sl_read_text(node, &(sl_field_t){.max = SL_MAX_MESSAGE}, &text);
    if (!error && !parse(text, out))
        return SL_BLAME(node, SL_INVALID_JOB, "must be a key: %d characters of Z85", SL_KEY_TEXT_SIZE);
    return error;
}

/* zcert_load would try another file first, and take a missing secret for a key of zeros. */
static int read_certificate(const sl_node_t *node, const char *entry, const char *lack, sl_key_t *out)
{
    const char *path;
    const int error = sl_read_text(node, &(sl_field_t){SL_PATH_RANGE}, &path);
    if (error)
        return error;
    FILE *file = fopen(path, "re");
    char text[MAX_CERTIFICATE] = "";
    const bool readable = file && (fread(text, 1, sizeof text - 1, file) > 0 || feof(file)) && !ferror(file);
    const int cause = errno;
    if (file)
        fclose(file);
    if (!readable)
        return SL_BLAME(node, SL_INVALID_JOB, "cannot be read from %s: %s", path, strerror(cause));

    /* czmq complains on standard output of what it cannot parse, so it gets only likely files. */
    zconfig_t *certificate = strstr(text, "public-key") ? zconfig_str_load(text) : NULL;
    const bool found = certificate && parse(zconfig_get(certificate, entry, ""), out);
    zconfig_destroy(&certificate);
    return found ? 0 : SL_BLAME(node, SL_INVALID_JOB, "names %s, which %s", path, lack);
}

int sl_read_public_key_file(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    return read_certificate(node, "curve/public-key", "holds no public key; `sawline keygen` makes one", out);
}

int sl_read_secret_key_file(const sl_node_t *node, const sl_field_t *field, void *out)
{
    (void)field;
    sl_key_pair_t pair;
    const int error = read_certificate(node, "curve/secret-key",
                                       "holds no secret key; give the .key_secret file", &pair.secret_key);
    if (error)
        return error;
    if (zmq_curve_public(pair.public_key.text, pair.secret_key.text) != 0)
        return SL_BLAME(node, SL_INVALID_JOB, "needs a libzmq that is built with CURVE");
    *(sl_key_pair_t *)out = pair;
    return 0;
}

void sl_key_act_as_server(zsock_t *socket, const sl_key_pair_t *own)
{
    zsock_set_curve_server(socket, 1);
    zsock_set_curve_secretkey(socket, own->secret_key.text);
}

void sl_key_act_as_client(zsock_t *socket, const sl_key_pair_t *own, const sl_key_t *server)
{
    zsock_set_curve_serverkey(socket, server->text);
    zsock_set_curve_publickey(socket, own->public_key.text);
    zsock_set_curve_secretkey(socket, own->secret_key.text);
}
