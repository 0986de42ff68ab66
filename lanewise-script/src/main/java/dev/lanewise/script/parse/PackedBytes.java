package dev.lanewise.script.parse;

import dev.lanewise.report.LanewiseException;
import dev.lanewise.report.Location;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.zip.InflaterInputStream;

/** Reads a {@code ZLIB-BASE64} block: bytes that are compressed with zlib and written in Base64, over any number of lines. */
final class PackedBytes {
    private PackedBytes() {}

    /** Takes the block, and refuses more than {@code limit} bytes without unpacking the rest. */
    static byte[] take(Words words, int limit) {
        Location start = words.location();
        String text = words.rawBlock("ZLIB-BASE64").text();
        try (InputStream in = new InflaterInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(text.replaceAll("\\s++", ""))))) {
            byte[] bytes = in.readNBytes(limit);
            if (in.read() >= 0) {
                throw LanewiseException.input(start, "the data unpacks to more than " + limit + " bytes");
            }
            return bytes;
        } catch (IOException | IllegalArgumentException damaged) {
            throw LanewiseException.input(start, "the data is not zlib in Base64: " + damaged.getMessage());
        }
    }
}
