package dev.lanewise.mesh;

import dev.lanewise.engine.Grid;
import dev.lanewise.ir.Dim3;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Workgroups that follow each other in drawing order and are dispatched together, as a row. */
final class Chunk implements Grid.Naming {
    /** A chunk is kept so short that its workgroups' results take no more words than this. */
    private static final int MAX_WORDS = 1 << 22;

    private static final int MAX_WORKGROUPS = 1 << 14;

    private final List<Launch> launches = new ArrayList<>();
    private final List<Dim3> ids = new ArrayList<>();

    private Chunk() {}

    /** Cuts the workgroups of some launches, each of which may leave this many words, into chunks. */
    static void forEach(List<Launch> launches, long wordsPerWorkgroup, Consumer<Chunk> action) {
        int capacity = Math.clamp(MAX_WORDS / Math.max(1, wordsPerWorkgroup), 1, MAX_WORKGROUPS);
        Chunk chunk = new Chunk();
        for (Launch launch : launches) {
            for (long n = 0; n < launch.count().volume(); n++) {
                chunk.launches.add(launch);
                chunk.ids.add(launch.count().cell(n));
                if (chunk.size() == capacity) {
                    action.accept(chunk);
                    chunk = new Chunk();
                }
            }
        }
        if (chunk.size() > 0) {
            action.accept(chunk);
        }
    }

    int size() {
        return ids.size();
    }

    Grid grid() {
        return new Grid(new Dim3(size(), 1, 1), Dim3.ZERO, this);
    }

    Launch launch(int place) {
        return launches.get(place);
    }

    @Override
    public Dim3 workgroupId(int place) {
        return ids.get(place);
    }

    @Override
    public String describe(int place) {
        return describe(launch(place).task(), workgroupId(place));
    }

    static String describe(@Nullable Dim3 task, Dim3 workgroup) {
        return "workgroup " + workgroup + (task == null ? "" : " of task " + task);
    }
}
