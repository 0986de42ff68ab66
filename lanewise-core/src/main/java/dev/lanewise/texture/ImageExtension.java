package dev.lanewise.texture;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Call;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.Masks;
import dev.lanewise.image.ImageOperation;
import dev.lanewise.ir.Instruction;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/** Carries out the image operations of one shader, and adds the lanes that it serves to {@code lookups}. */
public record ImageExtension(BoundImages images, LongAdder lookups) implements Extension {
    @Override
    public boolean observesBatches() {
        return false;
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        if (!(instruction.operation() instanceof ImageOperation operation)) {
            return null;
        }
        Handler handler = switch (operation) {
            case ImageOperation.Read read -> new TexelReads(read.type(), new Texels(images, batch));
            case ImageOperation.Write write -> new TexelWrites(write.type(), new Texels(images, batch));
            case ImageOperation.Atomic atomic ->
                new TexelAtomics(atomic, instruction.origin(), new Texels(images, batch));
            case ImageOperation.Sampled sampled -> new Sampling(sampled, images, batch.lanes(), null);
            case ImageOperation.Query _ -> this::query;
        };
        return call -> {
            lookups.add(Masks.count(call.active()));
            handler.run(call);
        };
    }

    /** A level or an image that does not exist has size zero. */
    private void query(Call call) {
        int[] handles = call.ints(ImageOperation.IMAGE);
        int[] levels = call.ints(1);
        long[] active = call.active();
        for (int lane = Masks.next(active, 0); lane >= 0; lane = Masks.next(active, lane + 1)) {
            Surface surface = images.surface(handles[lane]);
            Surface.Level level = surface != null && Surface.within(levels[lane], surface.levels())
                    ? surface.level(levels[lane])
                    : null;
            call.intResult(0)[lane] = level == null ? 0 : level.width();
            call.intResult(1)[lane] = level == null ? 0 : level.height();
            call.intResult(2)[lane] = level == null ? 0 : level.slices();
            call.intResult(3)[lane] = surface == null ? 0 : surface.levels();
            call.intResult(4)[lane] = surface == null ? 0 : surface.samples();
        }
    }
}
