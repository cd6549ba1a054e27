KEEP(*(.vectors.chip))
