/* A board whose table needs placing by hand may have a file of this name, which is found first. */
KEEP(*(.vectors.chip))
