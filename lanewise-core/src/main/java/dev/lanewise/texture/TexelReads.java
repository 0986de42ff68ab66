package dev.lanewise.texture;

import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.Channel;
import dev.lanewise.image.ImageType;
import dev.lanewise.ir.Type;
import java.util.Arrays;

/** Image reads and fetches. */
final class TexelReads implements Extension.Handler {
    private final boolean integer;
    private final Texels texels;
    private final TexelResults results;
    private final float[] floats = new float[4];
    private final long[] integers = new long[4];

    TexelReads(ImageType type, Texels texels) {
        this.integer = type.texel() != Type.F32;
        this.texels = texels;
        this.results = new TexelResults(type.texel());
    }

    @Override
    public void run(Call call) {
        texels.locate(call);
        Surface shared = texels.shared();
        if (shared != null && WordTexels.read(shared, texels.offsets(), call)) {
            return;
        }
        results.open(call);
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = texels.surface(lane);
            int offset = texels.offset(lane);
            if (surface == null || offset == Surface.OUTSIDE) {
                // As under robustImageAccess2: a texel of zeros, to which a format without alpha still adds its 1.
                Arrays.fill(floats, 0);
                Arrays.fill(integers, 0);
                integers[3] = surface == null || surface.format().has(Channel.A) ? 0 : 1;
                floats[3] = (float) integers[3];
            } else if (integer) {
                surface.format().read(surface.storage(), offset, integers);
            } else {
                surface.format().read(surface.storage(), offset, floats);
            }
            results.set(call, lane, floats, integers);
        }
    }
}
