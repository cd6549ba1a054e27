"""Usage: image.py seal ELF | uf2 BIN UF2

Puts an image into the forms that the RP2040's boot ROM accepts. `seal` writes the checksum of
boot2 into a linked image, and `uf2` makes the file to drop on the board's drive.
"""
import struct
import sys
from pathlib import Path

FLASH = 0x10000000
BOOT2_CHECKED = 252

UF2_START = (0x0A324655, 0x9E5D5157)
UF2_END = 0x0AB16F30
UF2_HAS_FAMILY = 0x2000
RP2040_FAMILY = 0xE48BFF56
PAYLOAD = 256


def crc32_mpeg2(data: bytes) -> int:
    crc = 0xFFFFFFFF
    for byte in data:
        crc ^= byte << 24
        for _ in range(8):
            crc = crc << 1 ^ (0x104C11DB7 if crc >> 31 else 0)
    return crc


def find_boot2(elf: bytes) -> int:
    """Returns its offset in the file."""
    table, entry_size, count = struct.unpack_from("<I10xHH", elf, 28)
    for entry in range(table, table + count * entry_size, entry_size):
        offset, address, size = struct.unpack_from("<4xI4xII", elf, entry)
        if address <= FLASH < address + size:
            return int(offset + FLASH - address)
    raise SystemExit("image.py: error: the image has nothing at the start of flash")


def seal(elf: bytes) -> bytes:
    start = find_boot2(elf)
    end = start + BOOT2_CHECKED
    return elf[:end] + struct.pack("<I", crc32_mpeg2(elf[start:end])) + elf[end + 4:]


def uf2(image: bytes) -> bytes:
    offsets = range(0, len(image), PAYLOAD)
    return b"".join(
        struct.pack("<8I476sI", *UF2_START, UF2_HAS_FAMILY, FLASH + offset, PAYLOAD, number,
                    len(offsets), RP2040_FAMILY, image[offset:offset + PAYLOAD], UF2_END)
        for number, offset in enumerate(offsets))


def main() -> None:
    match sys.argv[1:]:
        case ["seal", elf]:
            Path(elf).write_bytes(seal(Path(elf).read_bytes()))
        case ["uf2", source, target]:
            Path(target).write_bytes(uf2(Path(source).read_bytes()))
        case _:
            raise SystemExit(__doc__)


if __name__ == "__main__":
    main()
