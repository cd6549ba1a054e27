# `make help` lists the targets.
include mk/common.mk

BOARD ?= pc
PREFIX ?= /usr/local
VERSION := $(shell sed -n 's/.*TAPEDECK_VERSION "\(.*\)"/\1/p' kernel/version.h)

ifeq ($(filter $(BOARDS),$(BOARD)),)
$(error BOARD takes one of: $(BOARDS))
endif
# Targets that cover every board keep to one if the user names it.
CHOSEN_BOARDS := $(if $(filter file,$(origin BOARD)),$(BOARDS),$(BOARD))

CC := $(notdir $(shell command -v gcc || command -v cc || command -v clang || echo gcc))
CFLAGS ?= -O3
# GCC needs the other two for the same bytes each time. Clang's -flto would need a linker of its own.
WHOLE_PROGRAM = $(if $(findstring clang,$(shell $(CC) --version)),,\
	-flto -flto-partition=one -frandom-seed=tapedeck)
HOST := $(BUILD)/host
HOST_CFLAGS := $(COMMON_CFLAGS) -D_GNU_SOURCE $(call language_flag,$(ALL_LANGS))
INTERP := $(call interp_sources,$(ALL_LANGS))
# The native channel, which the embedder shares, brings the line editor with it.
NATIVE := $(addprefix tools/command/,file.c names.c native.c process.c tty.c typing.c) \
	$(addprefix kernel/,console/editor.c console/history.c console/keys.c store/name.c)
COMMAND := $(sort $(NATIVE) $(wildcard tools/command/*.c)) \
	$(addprefix kernel/,crc.c link/frame.c) \
	$(addprefix kernel/debugger/,debugger.c replay.c screen.c)
EMBEDDER := tools/make/literal.c $(NATIVE)
EXAMPLES := $(patsubst %,$(BUILD)/%,$(wildcard programs/*))
IMAGE_TOOLS := $(HOST)/embed $(HOST)/pack_text $(if $(SOLO),$(HOST)/solo)
IMAGE := $(MAKE) -f mk/image.mk

.PHONY: all host run run-vga flash gdb iso stick firmware size stack install-host install uninstall \
	page-if-possible dist clean help
.DEFAULT_GOAL := all
all: host $(CHOSEN_BOARDS:%=image-%)
host: $(HOST)/tapedeck

# Any compiler that works will do.
setup-host: FORCE
	@echo '#include <stdio.h>' | $(CC) -E - >/dev/null 2>&1 || tools/make/setup.sh host

$(EXAMPLES): $(BUILD)/%: %
	@install -D -m 644 $< $@

$(HOST)/tapedeck: $(COMMAND) $(INTERP) $(HEADERS) | setup-host $(EXAMPLES)
	@mkdir -p $(@D)
	$(call say,LINK)$(CC) $(HOST_CFLAGS) $(CFLAGS) $(WHOLE_PROGRAM) $(COMMAND) $(INTERP) $(LDFLAGS) -o $@

$(HOST)/embed $(HOST)/solo: $(HOST)/%: tools/make/%.c $(EMBEDDER) $(INTERP) $(HEADERS) | setup-host
	@mkdir -p $(@D)
	$(call say,LINK)$(CC) $(HOST_CFLAGS) -DAS_ON_A_BOARD $< $(EMBEDDER) $(INTERP) -o $@

$(HOST)/pack_text: tools/pack_text.c interp/message.h | setup-host
	@mkdir -p $(@D)
	$(call say,LINK)$(CC) $(HOST_CFLAGS) -O2 $< -o $@

image-%: $(IMAGE_TOOLS) FORCE
	+@$(IMAGE) BOARD=$*

$(BOARDS:%=$(BUILD)/%/tapedeck.elf): $(BUILD)/%/tapedeck.elf: image-% ;
$(BOARDS:%=$(BUILD)/%/tapedeck.bin): $(BUILD)/%/tapedeck.bin: image-% ;
$(BOARDS:%=$(BUILD)/%/tapedeck.hex): $(BUILD)/%/tapedeck.hex: image-% ;
$(BOARDS:%=$(BUILD)/%/tapedeck.uf2): $(BUILD)/%/tapedeck.uf2: image-% ;

emulator-%: image-% FORCE
	+@$(IMAGE) BOARD=$* emulator

run: host emulator-$(BOARD)
	@$(HOST)/tapedeck console --board $(BOARD)

run-vga flash gdb: $(IMAGE_TOOLS)
	+@$(IMAGE) BOARD=$(BOARD) $@

iso: $(BUILD)/pc/tapedeck.iso

$(BUILD)/pc/tapedeck.iso: $(BUILD)/pc/tapedeck.elf boards/pc/grub.cfg tools/iso.sh \
		tools/make/for_grub.sh | setup-iso
	$(call say,ISO)tools/iso.sh $@ $< boards/pc/grub.cfg

stick: $(BUILD)/uefi/tapedeck.img

$(BUILD)/uefi/BOOTX64.EFI: image-uefi ;

$(BUILD)/uefi/tapedeck.img: $(BUILD)/uefi/BOOTX64.EFI $(BUILD)/pc/tapedeck.elf boards/uefi/grub.cfg \
		tools/stick.sh tools/make/for_grub.sh | setup-stick
	$(call say,STICK)tools/stick.sh $@ $(wordlist 1,3,$^)

# Only the page needs npm and Clang, and what else is wanted should not be lost for lack of them.
page-if-possible: all
	+@$(MAKE) page || echo "warning: going on without the web page, which needs npm, clang and lld" >&2

firmware: page-if-possible $(if $(filter pc,$(CHOSEN_BOARDS)),iso) \
		$(if $(filter uefi,$(CHOSEN_BOARDS)),stick)
	@tools/make/firmware.sh $(BUILD) $(VERSION) $(CHOSEN_BOARDS)

# The budgets are for images without embedded programs.
# A plain `make size` also says what each choice costs, on a Cortex-M0 and an M3.
COSTED_BOARDS := $(if $(filter-out undefined,$(origin PARTS) $(origin LANGS) $(origin SOLO)),,\
	$(filter microbit stm32vldiscovery,$(CHOSEN_BOARDS)))
size: $(CHOSEN_BOARDS:%=size-%) $(COSTED_BOARDS:%=costs-%)
stack: $(CHOSEN_BOARDS:%=stack-%)

size-%: $(IMAGE_TOOLS) FORCE
	+@$(IMAGE) BOARD=$* OUT=$(BUILD)/bare/$* PROGRAMS= AUTORUN= size

costs-%: $(IMAGE_TOOLS) FORCE
	+@$(IMAGE) BOARD=$* costs

stack-%: image-% FORCE
	+@$(IMAGE) BOARD=$* stack

SHARE = $(DESTDIR)$(PREFIX)/share

install-host: host
	install -D $(HOST)/tapedeck "$(DESTDIR)$(PREFIX)/bin/tapedeck"
	install -D -m 644 docs/tapedeck.1 "$(SHARE)/man/man1/tapedeck.1"
	install -D -m 644 -t "$(SHARE)/doc/tapedeck" README.md
	install -D -m 644 -t "$(SHARE)/doc/tapedeck/docs" docs/*.md docs/*.png
	install -D -m 644 tools/command/tapedeck.bash "$(SHARE)/bash-completion/completions/tapedeck"
	install -D -m 644 -t "$(SHARE)/tapedeck/programs" programs/*

install: install-host page-if-possible
	[ ! -e $(BUILD)/page/tapedeck.html ] || install -m 644 -t "$(SHARE)/tapedeck" $(BUILD)/page/tapedeck.html
ifneq ($(filter pico,$(CHOSEN_BOARDS)),)
	+@$(MAKE) emulator-pico || echo "warning: installing without the Pico's emulator, which needs npm" >&2
endif
	for board in $(CHOSEN_BOARDS); do \
		for file in tapedeck.elf tapedeck.bin tapedeck.hex tapedeck.uf2 qemu.args qemu.mark qemu.sh; do \
			[ ! -e $(BUILD)/$$board/$$file ] || \
				install -D -m 644 -t "$(SHARE)/tapedeck/$$board" $(BUILD)/$$board/$$file || exit; \
		done; \
		for folder in emulator drive; do \
			[ ! -d $(BUILD)/$$board/$$folder ] || \
				cp -R $(BUILD)/$$board/$$folder "$(SHARE)/tapedeck/$$board/" || exit; \
		done; \
	done

uninstall:
	rm -rf "$(DESTDIR)$(PREFIX)/bin/tapedeck" "$(SHARE)/man/man1/tapedeck.1" "$(SHARE)/tapedeck" \
		"$(SHARE)/doc/tapedeck" "$(SHARE)/bash-completion/completions/tapedeck"

dist:
	@mkdir -p $(BUILD)
	tar --sort=name --mtime=2026-01-01 --owner=0 --group=0 --numeric-owner --exclude=__pycache__ \
		--transform 's,^,tapedeck-$(VERSION)/,' -czf $(BUILD)/tapedeck-$(VERSION).tar.gz \
		Makefile README.md setup.cfg .ci .clang-format .clang-tidy .gitignore \
		boards docs interp kernel mk programs tests tools

clean:
	rm -rf $(BUILD)

help:
	@echo 'make                   the command and every image'
	@echo 'make host              only the command, which needs just a C compiler'
	@echo 'make install-host      install that, the manual and the examples under PREFIX'
	@echo 'make run | run-vga     boot BOARD in its emulator, in this terminal or in a window'
	@echo 'make flash | gdb       flash BOARD by its drive or OpenOCD; debug it in QEMU'
	@echo 'make iso               a bootable disc for a PC'
	@echo 'make stick             a USB stick for a PC, which keeps programs'
	@echo 'make page              one web page that runs the languages and talks to a board'
	@echo 'make firmware          that and every image, named by board and version, with checksums'
	@echo 'make test-board        check the board on PORT, or else BOARD in its emulator'
	@echo 'make test | test-all   the short tests; all of them'
	@echo 'make lint              the linters'
	@echo 'make coverage          the lines of interp/ and kernel/ that the tests run'
	@echo 'make fuzz              every fuzzer, for FUZZ_SECONDS each'
	@echo 'make size | stack      flash and RAM use; worst-case stack depth'
	@echo 'make bench             speed, with BENCH=FOLDER and PEERS="LANG=COMMAND;..."'
	@echo 'make install | dist    install those too, under PREFIX and DESTDIR; make a tarball'
	@echo 'BOARD is one of: $(BOARDS)'
	@echo 'PROGRAMS=FOLDER, LANGS="stape 8lang" and AUTORUN=NAME make a custom image,'
	@echo 'as does PARTS with any of: $(ALL_PARTS)'
	@echo 'SOLO=FILE makes an image that is only that program'

include mk/page.mk
-include mk/checks.mk
