package dev.lanewise.raster;

import dev.lanewise.device.Device;
import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageShape;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.pipeline.Observer;
import dev.lanewise.report.Location;
import org.jspecify.annotations.Nullable;

/** Counts for each pixel, over any number of draws, the invocations of fragment shaders that started as helpers. */
public final class HelperCounts implements Observer {
    /** The colours for one helper, two, and so on; the last stands for any more. */
    private static final int[] HEAT = {0x2C7BB6, 0x2CA25F, 0xFFE34D, 0xF98E2B, 0xE0242B, 0xFFFFFF};

    /** The colour of a pixel that was shaded without helpers. */
    private static final int SHADED = 0x303030;

    private static final Instrumentation UNCHANGED = Lowered::program;

    private final @Nullable Observer other;
    private int width;
    private int height;

    /** Zero for a pixel that was never shaded, and else one more than its helpers, up to the end of the scale. */
    private byte[] levels = new byte[0];

    private long lanes;
    private long helpers;

    /** Starts at zero. Everything is passed on to {@code other}, the observer that runs would have without this one. */
    public HelperCounts(@Nullable Observer other) {
        this.other = other;
    }

    /** Returns how many invocations of fragment shaders there were, helpers among them. */
    public synchronized long lanes() {
        return lanes;
    }

    public synchronized long helpers() {
        return helpers;
    }

    /** Returns a picture as large as the largest framebuffer, or null if no fragment was shaded. */
    public synchronized @Nullable Image picture(Location where) {
        if (lanes == 0) {
            return null;
        }
        Image image = Image.create(Format.of("B8G8R8A8_UNORM"), ImageShape.of(width, height), where);
        for (int pixel = 0; pixel < levels.length; pixel++) {
            int color = levels[pixel] == 0 ? 0 : levels[pixel] == 1 ? SHADED : HEAT[levels[pixel] - 2];
            image.storage().set(4 * pixel, 4, 0xFF00_0000 | color);
        }
        return image;
    }

    @Override
    public Instrumentation instrumentation() {
        return other == null ? UNCHANGED : other.instrumentation();
    }

    @Override
    public Extension watch(Lowered shader, Program program, Device device, Bindings bindings) {
        return new Counting(other == null ? null : other.watch(shader, program, device, bindings));
    }

    @Override
    public void commandEnded() {
        if (other != null) {
            other.commandEnded();
        }
    }

    private synchronized void count(Fragments fragments) {
        Framebuffer frame = fragments.framebuffer();
        cover(frame.width(), frame.height());
        lanes += Masks.count(fragments.live);
        helpers += Masks.count(fragments.helpers);
        for (int lane = Masks.next(fragments.live, 0); lane >= 0; lane = Masks.next(fragments.live, lane + 1)) {
            if (fragments.x(lane) < frame.width() && fragments.y(lane) < frame.height()) {
                int pixel = fragments.y(lane) * width + fragments.x(lane);
                int level = Math.max(levels[pixel], 1) + (fragments.startedAsHelper(lane) ? 1 : 0);
                levels[pixel] = (byte) Math.min(level, HEAT.length + 1);
            }
        }
    }

    private void cover(int columns, int rows) {
        if (columns > width || rows > height) {
            int wider = Math.max(columns, width);
            byte[] grown = new byte[wider * Math.max(rows, height)];
            for (int y = 0; y < height; y++) {
                System.arraycopy(levels, y * width, grown, y * wider, width);
            }
            levels = grown;
            width = wider;
            height = Math.max(rows, height);
        }
    }

    private final class Counting implements Extension {
        private final @Nullable Extension inner;

        Counting(@Nullable Extension inner) {
            this.inner = inner;
        }

        @Override
        public @Nullable Handler handler(Instruction instruction, Batch batch) {
            return inner == null ? null : inner.handler(instruction, batch);
        }

        @Override
        public void started(Batch batch) {
            if (batch.invocations() instanceof Fragments fragments) {
                count(fragments);
            }
            if (inner != null) {
                inner.started(batch);
            }
        }

        @Override
        public void finished(Batch batch) {
            if (inner != null) {
                inner.finished(batch);
            }
        }

        @Override
        public boolean serial() {
            return inner != null && inner.serial();
        }
    }
}
