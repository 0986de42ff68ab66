package dev.lanewise.check.footprint;

import dev.lanewise.check.CheckedBatch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.texture.SampledTexels;
import dev.lanewise.texture.Surface;
import dev.lanewise.texture.Texels;

/** Finds the texels that any image operation touches. */
public final class TexelVisits {
    private TexelVisits() {}

    /** Returns the handler of a probe that has the operation's operands. */
    public static Extension.Handler of(ImageOperation operation, CheckedBatch checked, SampledTexels.Visitor visitor) {
        if (operation instanceof ImageOperation.Sampled sampled) {
            return new SampledTexels(sampled, checked.stage().images(), checked.batch(), visitor)::visit;
        }
        Texels texels = new Texels(checked.stage().images(), checked.batch());
        return call -> {
            texels.locate(call);
            long[] active = call.active();
            for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
                Surface surface = texels.surface(lane);
                if (surface != null && texels.offset(lane) != Surface.OUTSIDE) {
                    visitor.visit(lane, surface, texels.offset(lane));
                }
            }
        };
    }
}
