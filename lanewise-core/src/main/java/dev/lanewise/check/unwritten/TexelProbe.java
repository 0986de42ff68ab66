package dev.lanewise.check.unwritten;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Probe;
import dev.lanewise.check.TexelNames;
import dev.lanewise.check.footprint.TexelVisits;
import dev.lanewise.check.footprint.Variable;
import dev.lanewise.check.sync.ByteRanges;
import dev.lanewise.check.sync.MemoryRegion;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Channel;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Memory;
import dev.lanewise.ir.Origin;
import dev.lanewise.texture.SampledTexels;
import dev.lanewise.texture.Surface;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Precedes an image read, with its operands, and gives the lanes whose result has a part from an unwritten texel. */
record TexelProbe(UnwrittenRead read, ImageOperation operation) implements Probe {
    @Override
    public Extension.Handler handler(CheckedBatch checked, Origin origin) {
        return new Handler(this, checked, origin);
    }

    private static final class Handler implements Extension.Handler, SampledTexels.Visitor {
        private final TexelProbe probe;
        private final CheckedBatch checked;
        private final Origin origin;
        private final Extension.Handler texels;
        private final UnwrittenRead.Verdicts verdicts;
        private final long[] unwritten;
        private @Nullable Call call;

        Handler(TexelProbe probe, CheckedBatch checked, Origin origin) {
            this.probe = probe;
            this.checked = checked;
            this.origin = origin;
            this.verdicts = UnwrittenRead.Verdicts.of(checked);
            this.unwritten = Masks.of(checked.batch().lanes());
            this.texels = TexelVisits.of(probe.operation(), checked, this);
        }

        @Override
        public void run(Call running) {
            call = running;
            Arrays.fill(unwritten, 0);
            texels.run(running);
            System.arraycopy(unwritten, 0, running.longResult(0), 0, unwritten.length);
        }

        @Override
        public void visit(int lane, Surface surface, int offset) {
            int word = surface.storage().word(offset >> 2);
            if ((word & FillPattern.MASK) != FillPattern.TAG || Masks.get(unwritten, lane) || isStencil(surface)) {
                return;
            }
            UnwrittenRead read = probe.read();
            long address = surface.storage().address() + (offset & ~3);
            if (call != null && read.isOpen(verdicts) && read.memory.matches(address, word)) {
                UnwrittenMemory.Cause cause =
                        read.memory.confirm(address, word, surface.format().bytes() < 4);
                if (cause == null) {
                    read.doubt(verdicts);
                } else {
                    TexelNames names = new TexelNames(
                            call, probe.operation().type(), checked.stage().images());
                    String element = describe(call, lane, names, surface, offset);
                    read.found(checked, origin, lane, new UnwrittenRead.Found(element, names.binding(lane), cause));
                }
            }
            Masks.set(unwritten, lane, verdicts.first.containsKey(read) && read.memory.matches(address, word));
        }

        /** The stencil of a texel that has depth too is not followed. */
        private static boolean isStencil(Surface surface) {
            return surface.format().bytes() > 1
                    && surface.format().has(Channel.STENCIL)
                    && !surface.format().has(Channel.DEPTH);
        }

        private String describe(Call running, int lane, TexelNames names, Surface surface, int offset) {
            int handle = (int) running.bits(ImageOperation.IMAGE, lane);
            String name = "`" + names.variable(lane) + "`";
            MemoryRegion region = Variable.region(
                    name,
                    Variable.ofHandle(true, handle)
                            .descriptor(
                                    checked.stage().shader().lowered(),
                                    checked.stage().bindings(),
                                    Memory.elementOf(handle)));
            return region == null
                    ? name
                    : region.describe(ByteRanges.of(
                            surface.storage().address() + offset,
                            surface.format().bytes()));
        }
    }
}
