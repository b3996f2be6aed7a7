/* Any message as text on standard output, by its shape alone, so that a newer daemon's fields show too. */
#ifndef SL_CLIENTS_SHARED_TEXT_TREE_H
#define SL_CLIENTS_SHARED_TEXT_TREE_H

#include "proto/codec/node.h"

/* Prints nothing for what is not text, a truth or a number. */
void sl_text_tree_print_scalar(const sl_node_t *node);

void sl_text_tree_print(const sl_node_t *map);

#endif
