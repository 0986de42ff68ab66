package dev.lanewise.check.footprint;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Origin;
import dev.lanewise.report.Location;
import dev.lanewise.texture.SampledTexels;
import dev.lanewise.texture.Surface;
import org.jspecify.annotations.Nullable;

/** Precedes an image operation, with its operands. */
record TexelTouch(ImageOperation operation, boolean writes) implements Probe {
    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        Recorder recorder = new Recorder(checked, writes, origin.location());
        Extension.Handler visit = TexelVisits.of(operation, checked, recorder);
        return call -> {
            recorder.begin(call);
            visit.run(call);
        };
    }

    private static final class Recorder implements SampledTexels.Visitor {
        private final Footprint footprint;
        private final long[] helpers;
        private final boolean writes;
        private final Location location;
        private int[] handles = {};
        private Footprint.@Nullable Line line;
        private int handle;
        private int last;

        Recorder(CheckedBatch checked, boolean writes, Location location) {
            this.footprint = checked.stage().state(Footprint.class, Footprint::new);
            this.helpers = checked.batch().helpers();
            this.writes = writes;
            this.location = location;
        }

        /** Another thread may have the batch by now, and each has its own marks. */
        void begin(Call call) {
            handles = call.ints(ImageOperation.IMAGE);
            line = null;
        }

        @Override
        public void visit(int lane, Surface surface, int offset) {
            if (Masks.get(helpers, lane)) {
                return;
            }
            int bytes = surface.format().bytes();
            int shift = Math.min(2, Integer.numberOfTrailingZeros(bytes));
            if (line == null || handles[lane] != handle) {
                handle = handles[lane];
                line = footprint.line(new Footprint.Key(true, handle, writes), 1 << shift, location);
            } else if (offset == last) {
                return;
            }
            last = offset;
            line.mark(offset >> shift, (offset + bytes) >> shift);
        }
    }
}
