package dev.lanewise.compiler;

import dev.lanewise.compiler.dialect.SourceScan;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Reads users' files as their editors saved them. Every failure is a {@link LanewiseException} of kind input. */
public final class TextFiles {
    /** The size of the largest text file that is read, unless the caller gives another limit. */
    public static final int MAX_BYTES = 32 << 20;

    /** How many bytes are looked at to recognise UTF-16 or UTF-32 without a byte-order mark. */
    private static final int SAMPLE_BYTES = 4096;

    private TextFiles() {}

    /** Returns a file's text as {@link #decode} gives it. */
    public static String read(Path file) {
        return decode(readBytes(file, MAX_BYTES), file.toString());
    }

    /** Returns the content of a file or pipe, refusing one of more than {@code limit} bytes. */
    public static byte[] readBytes(Path file, int limit) {
        Location location = Location.of(file.toString());
        if (Files.isDirectory(file)) {
            throw LanewiseException.input(location, "this is a folder, not a file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = Files.size(file) > limit ? null : in.readNBytes(limit);
            if (bytes == null || in.read() >= 0) {
                throw LanewiseException.input(location, "the file is over the limit of " + (limit >> 20) + " MiB");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw LanewiseException.input(location, "no such file");
        } catch (AccessDeniedException e) {
            throw LanewiseException.input(location, "cannot read the file: permission denied");
        } catch (IOException e) {
            String reason = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
            throw LanewiseException.input(location, "cannot read the file: " + reason);
        }
    }

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and anything else as Windows-1252. The result
     * has no mark, and its lines end in a line feed alone.
     */
    public static String decode(byte[] bytes, String file) {
        Charset wide = wideCharset(bytes);
        String text = wide == null ? decodeNarrow(bytes, file) : new String(bytes, wide);
        int zero = text.indexOf('\0');
        if (zero >= 0) {
            throw LanewiseException.input(
                    new Location(file, SourceScan.lineAt(text, zero)), "this is not a text file: it holds a zero byte");
        }
        return normalize(text);
    }

    /** Drops a byte-order mark and the end-of-file mark of DOS, and ends lines in a line feed alone. */
    static String normalize(String text) {
        int start = 0;
        while (text.startsWith("\uFEFF", start)) {
            start++;
        }
        String body = text.substring(start, text.length() - (text.endsWith("\u001A") ? 1 : 0));
        return body.indexOf('\r') < 0
                ? body
                : body.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', '\n');
    }

    private static @Nullable Charset wideCharset(byte[] bytes) {
        if (startsWith(bytes, 0xFF, 0xFE, 0, 0)) {
            return StandardCharsets.UTF_32LE;
        } else if (startsWith(bytes, 0, 0, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_32BE;
        } else if (startsWith(bytes, 0xFF, 0xFE)) {
            return StandardCharsets.UTF_16LE;
        } else if (startsWith(bytes, 0xFE, 0xFF)) {
            return StandardCharsets.UTF_16BE;
        }
        // Sources and tables are largely ASCII, so the places of the zero bytes give the width and the order.
        int length = Math.min(bytes.length, SAMPLE_BYTES);
        int[] zeros = new int[4];
        for (int i = 0; i < length; i++) {
            zeros[i & 3] += bytes[i] == 0 ? 1 : 0;
        }
        int quarter = length / 4;
        if (bytes.length % 4 == 0 && quarter > 0) {
            if (zeros[3] == quarter && zeros[2] > quarter / 2) {
                return zeros[1] > quarter / 4 ? StandardCharsets.UTF_32LE : null;
            } else if (zeros[0] == quarter && zeros[1] > quarter / 2) {
                return zeros[2] > quarter / 4 ? StandardCharsets.UTF_32BE : null;
            }
        }
        int even = zeros[0] + zeros[2];
        int odd = zeros[1] + zeros[3];
        if (bytes.length % 2 != 0 || Math.max(even, odd) <= Math.max(length / 8, 4 * Math.min(even, odd))) {
            return null;
        }
        return odd > even ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE;
    }

    static boolean startsWith(byte[] bytes, int... mark) {
        for (int i = 0; i < mark.length; i++) {
            if (i >= bytes.length || bytes[i] != (byte) mark[i]) {
                return false;
            }
        }
        return true;
    }

    private static String decodeNarrow(byte[] bytes, String file) {
        String lenient = new String(bytes, StandardCharsets.UTF_8);
        if (lenient.indexOf('\uFFFD') < 0 || startsWith(bytes, 0xEF, 0xBB, 0xBF) || isUtf8(bytes)) {
            return lenient;
        }
        String text = new String(bytes, Charset.forName("windows-1252"));
        // Shift JIS, GBK and Big5 end some characters in the backslash's byte, which would join the next line on.
        for (int i = 1; i + 1 < bytes.length; i++) {
            if (bytes[i - 1] < 0 && bytes[i] == '\\' && (bytes[i + 1] == '\n' || bytes[i + 1] == '\r')) {
                throw LanewiseException.input(
                        new Location(file, SourceScan.lineAt(text, i)),
                        "the file is in a legacy code page, and this line ends either in a backslash or in half of"
                                + " a two-byte character: save the file as UTF-8");
            }
        }
        return text;
    }

    private static boolean isUtf8(byte[] bytes) {
        try {
            StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
