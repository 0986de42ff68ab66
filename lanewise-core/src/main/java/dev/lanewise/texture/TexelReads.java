package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Channel;
import dev.lanewise.image.ImageType;
import dev.lanewise.image.Swizzle;
import dev.lanewise.ir.Type;
import java.util.Arrays;

/** Image reads and fetches. */
final class TexelReads implements Extension.Handler {
    private final Type type;
    private final Texels texels;
    private final TexelResults results;
    private final float[] floats = new float[4];
    private final long[] integers = new long[4];

    TexelReads(ImageType type, Texels texels) {
        this.type = type.texel();
        this.texels = texels;
        this.results = new TexelResults(type.texel());
    }

    @Override
    public void run(Call call) {
        texels.locate(call);
        results.open(call);
        Surface shared = texels.shared();
        if (shared != null && type != Type.I64 && shared.swizzle().isIdentity() && WordTexels.suits(shared.format())) {
            readAll(call, shared);
            return;
        }
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = texels.surface(lane);
            int address = texels.addresses()[lane];
            if (surface == null || address == Surface.OUTSIDE) {
                // As under robustImageAccess2: a texel of zeros, to which a format without alpha still adds its 1.
                Arrays.fill(floats, 0);
                Arrays.fill(integers, 0);
                integers[3] = surface == null || surface.format().has(Channel.A) ? 0 : 1;
                floats[3] = (float) integers[3];
            } else if (type == Type.F32) {
                surface.read(address, floats);
            } else {
                surface.format().read(surface.storage(), address, integers);
            }
            results.set(call, lane, floats, integers, surface == null ? Swizzle.IDENTITY : surface.swizzle());
        }
    }

    private void readAll(Call call, Surface surface) {
        int[] addresses = texels.addresses();
        int lanes = addresses.length;
        if (type == Type.F32) {
            WordTexels.read(surface, addresses, Lookups.ofThread(lanes).words, results.floats(), 0, lanes);
            WordTexels.fillMissing(surface.format(), results.floats(), 0, lanes);
            return;
        }
        for (int slot = 0; slot < 4; slot++) {
            WordTexels.readIntegers(surface, addresses, slot, call.intResult(slot), 0, lanes);
        }
    }
}
