package dev.lanewise.cli.output;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.charset.Charset;

/** Standard output and standard error, and what each can show. */
public record Terminal(Stream out, Stream err) {
    /**
     * One stream, as bytes and as buffered text.
     *
     * @param interactive whether a person watches it, so that a line may be redrawn
     */
    public record Stream(OutputStream bytes, PrintWriter text, boolean interactive, boolean colour) {
        /** Returns a UTF-8 stream that nobody watches. */
        public static Stream plain(OutputStream bytes) {
            return new Stream(bytes, new PrintWriter(bytes, false, UTF_8), false, false);
        }
    }

    /** Returns the streams of this process. */
    public static Terminal system() {
        return new Terminal(
                stream(FileDescriptor.out, "1", System.out.charset()),
                stream(FileDescriptor.err, "2", System.err.charset()));
    }

    private static Stream stream(FileDescriptor descriptor, String number, Charset charset) {
        // Java cannot ask about a single stream, so the launcher lists the descriptors that are terminals.
        boolean interactive =
                System.getProperty("lanewise.terminals", "").contains(number) && !"dumb".equals(System.getenv("TERM"));
        String noColour = System.getenv("NO_COLOR");
        OutputStream bytes = new FileOutputStream(descriptor);
        PrintWriter text = new PrintWriter(bytes, false, charset.equals(US_ASCII) ? UTF_8 : charset);
        return new Stream(bytes, text, interactive, interactive && (noColour == null || noColour.isEmpty()));
    }

    public void flush() {
        err.text().flush();
        out.text().flush();
    }
}
