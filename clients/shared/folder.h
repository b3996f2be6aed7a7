/* Folders that commands write to. Each call returns 0 or a negative errno. */
#ifndef SL_CLIENTS_SHARED_FOLDER_H
#define SL_CLIENTS_SHARED_FOLDER_H

/* With those above it, as far as they are missing. */
int sl_folder_make(const char *path);

/* Puts the names of its files on the disk. */
int sl_folder_sync(const char *path);

#endif
