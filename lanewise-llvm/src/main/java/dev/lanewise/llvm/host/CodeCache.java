package dev.lanewise.llvm.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lanewise.cache.CacheFolder;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Object files on disk, named by a hash of all that went into them. A file starts with a hash of its name and contents,
 * so a damaged one is a miss. Files are renamed into place, and those used longest ago go first. No failure shows.
 */
public final class CodeCache {
    /** A cache that holds nothing. */
    public static final CodeCache OFF = new CodeCache(null, 0);

    private static final long USER_BYTES = 128 << 20;
    private static final int HASH_BYTES = 32;

    /** A file takes at least a block, which also bounds their number. */
    private static final int BLOCK_BYTES = 4096;

    private static final Set<PosixFilePermission> OWNER_ONLY = PosixFilePermissions.fromString("rwx------");

    private record Stored(Path file, long bytes, long used) {}

    private final @Nullable Path folder;
    private final long mostBytes;

    /** How much may be written before the folder is measured again. */
    private long allowance;

    private CodeCache(@Nullable Path folder, long mostBytes) {
        this.folder = folder;
        this.mostBytes = mostBytes;
    }

    /** Returns this user's cache, unless {@code LANEWISE_CODE_CACHE} is {@code off}. */
    public static CodeCache ofUser() {
        try {
            return "off".equalsIgnoreCase(System.getenv("LANEWISE_CODE_CACHE"))
                    ? OFF
                    : in(CacheFolder.path().resolve("code"), USER_BYTES);
        } catch (IOException | InvalidPathException e) {
            return OFF;
        }
    }

    /** What is in the folder gets run, so it is used only if it is this user's and nobody else can reach into it. */
    public static CodeCache in(Path folder, long mostBytes) {
        try {
            if (!Files.exists(folder, LinkOption.NOFOLLOW_LINKS)) {
                Files.createDirectories(folder.toAbsolutePath().getParent());
                Files.createDirectories(folder, PosixFilePermissions.asFileAttribute(OWNER_ONLY));
            }
            PosixFileAttributes found = Files.readAttributes(folder, PosixFileAttributes.class);
            boolean own = found.isDirectory()
                    && OWNER_ONLY.containsAll(found.permissions())
                    && Files.getAttribute(folder, "unix:uid")
                            .equals((int) NativeCalls.call(NativeCalls.libc("geteuid")));
            return own ? new CodeCache(folder, mostBytes) : OFF;
        } catch (IOException | UnsupportedOperationException e) {
            return OFF;
        }
    }

    /** Returns the name of the entry that depends on these texts. */
    public String entry(String... inputs) {
        if (folder == null) {
            return "";
        }
        MessageDigest hash = sha256();
        for (String input : inputs) {
            hash.update(input.getBytes(UTF_8));
            hash.update((byte) 0);
        }
        return HexFormat.of().formatHex(hash.digest());
    }

    public byte @Nullable [] read(String entry) {
        if (folder == null) {
            return null;
        }
        try {
            Path file = folder.resolve(entry);
            if (!Files.isRegularFile(file) || Files.size(file) > mostBytes) {
                return null;
            }
            byte[] stored = Files.readAllBytes(file);
            if (stored.length < HASH_BYTES) {
                return null;
            }
            byte[] contents = Arrays.copyOfRange(stored, HASH_BYTES, stored.length);
            if (!Arrays.equals(seal(entry, contents), Arrays.copyOf(stored, HASH_BYTES))) {
                return null;
            }
            file.toFile().setLastModified(System.currentTimeMillis());
            return contents;
        } catch (IOException e) {
            return null;
        }
    }

    public synchronized void write(String entry, byte[] contents) {
        if (folder == null) {
            return;
        }
        byte[] stored = Arrays.copyOf(seal(entry, contents), HASH_BYTES + contents.length);
        System.arraycopy(contents, 0, stored, HASH_BYTES, contents.length);
        Path partial = folder.resolve(entry + "." + Long.toHexString(System.nanoTime()));
        try {
            Files.write(partial, stored);
            Files.move(partial, folder.resolve(entry), StandardCopyOption.ATOMIC_MOVE);
            allowance -= stored.length + BLOCK_BYTES;
            if (allowance < 0) {
                allowance = mostBytes - trim(folder);
            }
        } catch (IOException e) {
            partial.toFile().delete();
        }
    }

    /** Returns the bytes that are left. Going well below the limit makes this rare. */
    private long trim(Path files) throws IOException {
        List<Stored> all = new ArrayList<>();
        long total = 0;
        try (DirectoryStream<Path> listing = Files.newDirectoryStream(files)) {
            for (Path file : listing) {
                // These give 0 for a file that another run has just removed.
                File found = file.toFile();
                all.add(new Stored(file, found.length() + BLOCK_BYTES, found.lastModified()));
                total += all.getLast().bytes();
            }
        }
        if (total > mostBytes) {
            all.sort(Comparator.comparingLong(Stored::used).reversed());
            while (total > mostBytes * 3 / 4) {
                Stored oldest = all.removeLast();
                Files.deleteIfExists(oldest.file());
                total -= oldest.bytes();
            }
        }
        return total;
    }

    private static byte[] seal(String entry, byte[] contents) {
        MessageDigest hash = sha256();
        hash.update(entry.getBytes(UTF_8));
        return hash.digest(contents);
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java has SHA-256", e);
        }
    }
}
