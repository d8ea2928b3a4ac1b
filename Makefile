# Installs the libraries, the headers, the command line, a pkg-config file and a CMake package:
#
#   make install PREFIX=$HOME/.local
#
# docs/install.md has the rest. Cargo does the building.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
OBJCOPY ?= objcopy

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libchainbounds.so.$(shell sed -n 's/^.define CB_ABI_VERSION //p' include/chainbounds.h)
SYSTEM_LIBS := -lm -ldl -lpthread
BUILT := $(CARGO_TARGET_DIR)/release
STAGE := $(BUILT)/install

# The shell sees these only as variables, so a prefix may have any name.
export DESTDIR PREFIX BINDIR LIBDIR INCLUDEDIR CARGO_TARGET_DIR

# Installs the template $1 in the folder $2 of LIBDIR. Its paths are relative, so that the prefix can move.
fill = sed -e 's|@VERSION@|$(VERSION)|; s|@SONAME@|$(SONAME)|; s|@SYSTEM_LIBS@|$(SYSTEM_LIBS)|' \
	-e "s|@INCLUDEDIR@|$$(realpath -ms --relative-to="$$LIBDIR" "$$INCLUDEDIR")|" packaging/$1.in \
	| install -D -m 644 /dev/stdin "$$DESTDIR$$LIBDIR/$2/$1"

.PHONY: all install uninstall
.DELETE_ON_ERROR:

all: $(STAGE)/$(SONAME) $(STAGE)/libchainbounds.a

# Cargo's archive also exports Rust's runtime, which would clash with that of another Rust library in the host.
# So it becomes one object with only the cb_ symbols global, and both libraries are made of that.
# It is stripped first, or the weak references of discarded code would become strong ones.
# Cargo runs only after a change, so that `make && sudo make install` does not need it as root.
$(STAGE)/chainbounds.o: Makefile Cargo.toml Cargo.lock $(shell find src -name '*.rs')
	$(CARGO) build --release --locked
	mkdir -p $(STAGE)
	$(LD) -r --gc-sections --force-group-allocation -o $@ $(BUILT)/libchainbounds.a \
		$$(sed -n 's/^[a-z].*[ *]\(cb_[a-z0-9_]*\)(.*/-u \1/p' include/chainbounds.h)
	$(OBJCOPY) --strip-unneeded -R .llvmbc -R .llvmcmd $@
	$(OBJCOPY) --wildcard --keep-global-symbol='cb_*' $@

$(STAGE)/libchainbounds.a: $(STAGE)/chainbounds.o
	$(AR) rcs $@ $<

# A thread that has used the library runs some of its code when it ends, so it must stay loaded.
$(STAGE)/$(SONAME): $(STAGE)/chainbounds.o
	$(CC) -shared -Wl,-soname,$(SONAME),-z,defs,-z,nodelete,-z,noexecstack,-z,relro,-z,now,--gc-sections \
		$(LDFLAGS) -o $@ $< $(SYSTEM_LIBS)

install: all
	@case "$$PREFIX" in /*) ;; *) echo "PREFIX must be an absolute path, not $$PREFIX" >&2; exit 1;; esac
	install -d "$$DESTDIR$$BINDIR" "$$DESTDIR$$INCLUDEDIR/chainbounds" "$$DESTDIR$$LIBDIR"
	install -m 755 $(BUILT)/chainbounds "$$DESTDIR$$BINDIR"
	install -m 644 include/chainbounds.h include/chainbounds.hpp "$$DESTDIR$$INCLUDEDIR"
	install -m 644 include/chainbounds/* bindings/storm/include/chainbounds/* "$$DESTDIR$$INCLUDEDIR/chainbounds"
	install -m 755 $(STAGE)/$(SONAME) "$$DESTDIR$$LIBDIR"
	install -m 644 $(STAGE)/libchainbounds.a "$$DESTDIR$$LIBDIR"
	ln -sf $(SONAME) "$$DESTDIR$$LIBDIR/libchainbounds.so"
	$(call fill,chainbounds.pc,pkgconfig)
	$(call fill,chainboundsConfig.cmake,cmake/chainbounds)
	$(call fill,chainboundsConfigVersion.cmake,cmake/chainbounds)

uninstall:
	rm -f "$$DESTDIR$$BINDIR/chainbounds" "$$DESTDIR$$INCLUDEDIR/chainbounds.h" "$$DESTDIR$$INCLUDEDIR/chainbounds.hpp"
	rm -f "$$DESTDIR$$LIBDIR/$(SONAME)" "$$DESTDIR$$LIBDIR/libchainbounds.so" "$$DESTDIR$$LIBDIR/libchainbounds.a"
	rm -f "$$DESTDIR$$LIBDIR/pkgconfig/chainbounds.pc"
	rm -rf "$$DESTDIR$$INCLUDEDIR/chainbounds" "$$DESTDIR$$LIBDIR/cmake/chainbounds"
