/* A FAT12, FAT16 or FAT32 volume on the board's disk: its layout, and its chains of clusters. */
#pragma once

#include "boards/board.h"

/* More than the largest FAT12 table, whose entries straddle every boundary. */
enum { TABLE_WINDOW = 8192, SECTOR = 512 };

struct volume {
    /* After one failure, reads give zeros and writes do nothing, so one check is enough. */
    bool failed;
    bool in_doubt; /* it failed in a write that decides a change, which may have been made */
    void (*still_working)(void); /* optional, and kept by volume_open */
    unsigned reported_ms;

    uint32_t signature; /* of all in the boot sector that using or labelling it leaves alone */
    bool flagged_as_mounted;
    unsigned entry_bits, table_copies, cluster_size;
    uint32_t cluster_limit; /* one past the last */
    uint64_t table_start, table_size, data_start;
    uint64_t summary_start; /* 0 if there is none, or it needs no more writing */
    uint32_t search_from;   /* for free clusters; 0 until the first search */
    uint32_t root_cluster;  /* 0 where the root has a fixed place */
    uint64_t root_start;
    unsigned root_size;

    uint64_t window_start, sector_start;
    unsigned dirty_from, dirty_to;
    uint8_t window[TABLE_WINDOW], sector[SECTOR];
};

/* Reads the layout afresh. Returns false, and counts as failed, if there is no FAT volume. */
bool volume_open(struct volume *volume);
/* Whether another system has it mounted, or lost it before it could unmount it. */
bool volume_is_in_use(struct volume *volume);
/* For a few bytes within one sector, which is kept for the next time. */
void volume_read(struct volume *volume, uint64_t offset, void *bytes, unsigned size);
void volume_write(struct volume *volume, uint64_t offset, const void *bytes, unsigned size);
/* Puts all that came before on the disk. Returns false if anything has failed. */
bool volume_sync(struct volume *volume);

bool volume_is_cluster(const struct volume *volume, uint32_t number);
uint64_t volume_offset(const struct volume *volume, uint32_t cluster);
/* What the table says of a cluster: the next of its chain, or a number that is no cluster. */
uint32_t volume_next(struct volume *volume, uint32_t cluster);
void volume_link(struct volume *volume, uint32_t cluster, uint32_t next);
/* Counts no further than `enough`. */
uint64_t volume_free_bytes(struct volume *volume, uint64_t enough);

/* Whether the chain is as long as that size needs, and then ends. */
bool volume_chain_fits(struct volume *volume, uint32_t first, unsigned size);
/* These three need a chain that fits. */
void volume_read_chain(struct volume *volume, uint32_t first, uint8_t *bytes, unsigned size);
bool volume_chain_holds(struct volume *volume, uint32_t first, const uint8_t *bytes, unsigned size);
void volume_free_chain(struct volume *volume, uint32_t first);
/* Writes the bytes, or zeros for NULL, to free clusters. Returns false if there are too few. */
bool volume_write_chain(struct volume *volume, const uint8_t *bytes, unsigned size,
                        uint32_t *first);
