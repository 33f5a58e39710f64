/*
 * Moves a page between a frame and a disk. The device works on the physical frame: it goes
 * through no page table and sets no A or D bit.
 *
 * Each call sleeps, so others run and fault meanwhile; no spinlock may be held. It returns false
 * if the disk refuses, and then the slot, block or frame that it was to fill holds nothing useful.
 */
#pragma once

#include "abi/syscall.h"
#include "mm/types.h"

bool swap_read(slot_t slot, frame_t frame);
bool swap_write(slot_t slot, frame_t frame);
bool file_read(block_t block, frame_t frame);
bool file_write(block_t block, frame_t frame);

/* For the provided kernel: lets a test stall or break the disks. */
void disk_control(enum disk_command command, uint32_t number);
