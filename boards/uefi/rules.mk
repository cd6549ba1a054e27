# What only this board needs: the image as a PE file, and a drive with that on it for QEMU.
APPLICATION := $(OUT)/BOOTX64.EFI

$(OUT)/tapedeck.elf: | setup-uefi
image: $(APPLICATION)
$(OUT)/programs.fit: $(OUT)/drive/EFI/BOOT/BOOTX64.EFI $(OUT)/qemu.sh $(OUT)/qemu.mark

$(APPLICATION): $(OUT)/tapedeck.elf boards/uefi/nx_compat.sh
	@$(CROSS)objcopy --strip-all -j .text -j .rodata -j .data -j .bss -j .rela -j .reloc \
		-O efi-app-x86_64 $< $@
	@sh boards/uefi/nx_compat.sh $@

$(OUT)/drive/EFI/BOOT/BOOTX64.EFI: $(APPLICATION)
	@install -D -m 644 $< $@

$(OUT)/qemu.sh: boards/uefi/qemu.sh
	@install -D -m 644 $< $@

# The first thing that com1.c sends. Until then the line is the firmware's.
$(OUT)/qemu.mark: $(RULES)
	@mkdir -p $(@D)
	@printf '\033[m' > $@
