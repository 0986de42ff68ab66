package dev.lanewise.sweep.outputs;

import dev.lanewise.image.Image;
import dev.lanewise.ir.Shape;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.Finding;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One run of a subject.
 *
 * @param findings the expectations that failed, and whatever stopped the run
 * @param outputs what must be the same on every device; none if the subject has expectations or did not finish
 * @param wrong the buffers on which expectations failed
 * @param judged the buffers that expectations look at, to tell whether two runs differ only by rounding
 * @param pictures what shows the failed expectations on images
 */
public record Trial(
        List<Finding> findings,
        List<Output> outputs,
        List<Storage> wrong,
        List<Output> judged,
        List<Picture> pictures) {
    public Trial(List<Finding> findings, List<Output> outputs, List<Storage> wrong, List<Picture> pictures) {
        this(findings, outputs, wrong, List.of(), pictures);
    }

    /** Returns a trial whose outputs are this one's judged buffers. */
    public Trial asJudged() {
        return new Trial(List.of(), judged, List.of(), List.of());
    }

    /**
     * A buffer or image that the shaders may write.
     *
     * @param name of its variable; empty for a block without one
     * @param image null for a buffer; else a view of the same storage
     */
    public record Output(
            String name,
            Storage storage,
            Shape shape,
            @Nullable Image image) {}

    /** An image for a report. */
    public record Picture(String caption, Image image) {}
}
