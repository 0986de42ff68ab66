package dev.lanewise.check.race;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.check.Fault;
import dev.lanewise.check.TexelNames;
import dev.lanewise.check.analysis.MemorySemantics;
import dev.lanewise.check.progress.Poll;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Format;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Type;
import dev.lanewise.memory.Storage;
import dev.lanewise.texture.BoundImages;
import dev.lanewise.texture.Surface;
import dev.lanewise.texture.Texels;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Handles a {@link RaceProbe.TouchTexel}: finds each lane's texel, and hands it to a {@link RaceDetector}. */
final class TexelAccessHandler implements Extension.Handler {
    private final RaceState state;
    private final CheckedBatch checked;
    private final RaceProbe.TouchTexel probe;
    private final AccessSite site;
    private final BoundImages images;
    private final Texels texels;
    private final @Nullable Poll poll;
    private @Nullable SiteDetectors detectors;

    TexelAccessHandler(RaceState state, RaceProbe.TouchTexel probe) {
        this.state = state;
        this.checked = state.checked();
        this.poll = state.poll(probe.site());
        this.probe = probe;
        this.site = probe.site();
        this.images = checked.stage().images();
        this.texels = new Texels(images, checked.batch());
    }

    @Override
    public void run(Call call) {
        texels.locate(call);
        long[] lanes = state.effective(call);
        if (detectors == null) {
            detectors =
                    new SiteDetectors(state, site, probe.conditional(), poll, MemorySemantics.IMAGE, new Subject(call));
        }
        detectors.begin(call, ImageOperation.Access.VALUE, lanes);
        Surface current = null;
        long address = 0;
        for (int lane = Masks.next(lanes, 0); lane >= 0; lane = Masks.next(lanes, lane + 1)) {
            Surface surface = texels.surface(lane);
            if (surface != null && texels.offset(lane) != Surface.OUTSIDE) {
                Storage storage = surface.storage();
                address = surface == current ? address : storage.address();
                current = surface;
                int offset = texels.offset(lane);
                detectors.of(lane).access(address + offset, surface.format().bytes(), lane);
                if (poll != null) {
                    poll.found(offset, storage.word(offset >> 2));
                }
            }
        }
        if (poll != null) {
            poll.end(lanes);
        }
    }

    private final class Subject implements RaceDetector.Subject {
        final Call call;
        final TexelNames names;

        Subject(Call call) {
            this.call = call;
            this.names = new TexelNames(call, probe.type(), images);
        }

        @Override
        public String variable(int lane) {
            return names.variable(lane);
        }

        @Override
        public String element(int lane) {
            return names.element(lane);
        }

        @Override
        public Fault.@Nullable Binding binding(int lane) {
            return names.binding(lane);
        }

        @Override
        public boolean storesSame(int lane, int other) {
            Surface surface = Objects.requireNonNull(texels.surface(lane));
            byte[] own = encoded(surface.format(), lane);
            byte[] theirs = other < 0 ? new byte[own.length] : encoded(surface.format(), other);
            for (int n = 0; other < 0 && n < theirs.length; n++) {
                theirs[n] = (byte) surface.storage().get(texels.offset(lane) + n, 1);
            }
            return Arrays.equals(own, theirs);
        }

        private byte[] encoded(Format format, int lane) {
            Storage texel = new Storage(format.bytes());
            long[] integers = new long[4];
            float[] floats = new float[4];
            for (int n = 0; n < 4; n++) {
                integers[n] = call.bits(ImageOperation.Access.VALUE + n, lane);
                floats[n] = Float.intBitsToFloat((int) integers[n]);
                if (probe.type().texel() == Type.I32 && !format.numeric().isSigned()) {
                    integers[n] &= 0xFFFFFFFFL;
                }
            }
            if (probe.type().texel() == Type.F32) {
                format.write(texel, 0, floats);
            } else {
                format.write(texel, 0, integers);
            }
            return texel.toBytes();
        }

        @Override
        public boolean samePlace(int lane, int other) {
            return texels.offset(lane) == texels.offset(other);
        }
    }
}
