package dev.lanewise.driver.wsi;

import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.lwjgl.system.MemoryUtil.memGetByte;
import static org.lwjgl.system.MemoryUtil.memGetShort;

import dev.lanewise.driver.api.Libc;
import dev.lanewise.image.Image;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** A program's window, reached through its own connection. Requests are checked ones, so that no error of ours reaches it. */
record X11Window(long connection, int id) {
    /** {@code depth} counts the bits of a pixel. */
    record Geometry(int width, int height, int depth) {
        /** Returns whether a pixel is a word of blue, green and red bytes, as on every common screen. */
        boolean isTrueColor() {
            return depth == 24 || depth == 32;
        }
    }

    /** Offsets in {@code xcb_get_geometry_reply_t}. */
    private static final int DEPTH = 1;

    private static final int WIDTH = 16;
    private static final int HEIGHT = 18;

    private static final int Z_PIXMAP = 2;

    /** The words of a PutImage request before its pixels, with the length field of a big request. */
    private static final int PUT_IMAGE_WORDS = 7;

    static X11Window ofXlib(long display, long window) {
        return new X11Window(Xcb.call("XGetXCBConnection", display), (int) window);
    }

    /** Returns null if the window or the connection is gone. */
    @Nullable
    Geometry geometry() {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment error = arena.allocate(JAVA_LONG);
            long reply = Xcb.call(
                    "xcb_get_geometry_reply",
                    connection,
                    Xcb.call("xcb_get_geometry", connection, id),
                    error.address());
            Geometry geometry = reply == 0
                    ? null
                    : new Geometry(
                            memGetShort(reply + WIDTH) & 0xFFFF,
                            memGetShort(reply + HEIGHT) & 0xFFFF,
                            memGetByte(reply + DEPTH));
            Libc.call("free", reply);
            Libc.call("free", error.get(JAVA_LONG, 0));
            return geometry;
        }
    }

    /** Draws a B8G8R8A8 image from the window's corner, in as many requests as the server needs. */
    void show(Image frame, int depth) {
        int width = frame.shape().width();
        int height = frame.shape().height();
        long context = (int) Xcb.call("xcb_generate_id", connection);
        request("xcb_create_gc_checked", connection, context, id, 0, 0);
        long words = Integer.toUnsignedLong((int) Xcb.call("xcb_get_maximum_request_length", connection));
        int band = Math.clamp((words - PUT_IMAGE_WORDS) / width, 1, height);
        for (int y = 0; y < height; y += band) {
            int rows = Math.min(band, height - y);
            long pixels = frame.storage().address() + frame.offset(0, 0, 0, y, 0);
            request(
                    "xcb_put_image_checked",
                    connection,
                    Z_PIXMAP,
                    id,
                    context,
                    width,
                    rows,
                    0,
                    y,
                    0,
                    depth,
                    4L * width * rows,
                    pixels);
        }
        request("xcb_free_gc_checked", connection, context);
        Xcb.call("xcb_flush", connection);
    }

    private void request(String function, long... arguments) {
        Xcb.call("xcb_discard_reply", connection, Xcb.call(function, arguments));
    }
}
