package dev.lanewise.check;

import dev.lanewise.engine.Batch;
import dev.lanewise.engine.Extension;
import dev.lanewise.engine.WorkgroupLanes;
import dev.lanewise.ir.Instruction;
import dev.lanewise.ir.Program;
import dev.lanewise.lower.Lowered;
import dev.lanewise.memory.Bindings;
import dev.lanewise.texture.BoundImages;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Handles the probes of one stage during one dispatch or draw. */
final class Watch implements Extension {
    private final Lowered shader;
    private final Program program;
    private final Bindings bindings;
    private final Probe.Manifest manifest;
    private final Pages pages;
    private final History history;
    private final Turns turns = new Turns();
    private final Map<Batch, Lookout> lookouts = new LinkedHashMap<>();
    private final List<Ledger> retired = new ArrayList<>();
    private Pages batchPages;
    private @Nullable BoundImages images;

    /** Used only where batches run on one thread, as all that poll do. */
    private long runs;

    private long idleWork;

    Watch(Lowered shader, Program program, Bindings bindings, Pages pages) {
        this.shader = shader;
        this.program = program;
        this.bindings = bindings;
        this.manifest = Probes.manifest(program);
        this.pages = pages;
        this.batchPages = pages;
        this.history = new History(pages);
    }

    @Override
    public @Nullable Handler handler(Instruction instruction, Batch batch) {
        return instruction.operation() instanceof Probe probe
                ? lookout(batch).handler(probe, instruction.origin().location())
                : null;
    }

    private synchronized Lookout lookout(Batch batch) {
        return lookouts.computeIfAbsent(batch, _ -> new Lookout(this, batch));
    }

    @Override
    public void started(Batch batch) {
        if (serial()) {
            idleWork = 0;
            lookout(batch).start(runs++);
        } else {
            lookout(batch).start(((WorkgroupLanes) batch.invocations()).sequence());
        }
    }

    @Override
    public void finished(Batch batch) {
        Lookout lookout = lookout(batch);
        lookout.finish();
        if (!serial()) {
            turns.end(lookout.ordering().run().number());
        }
    }

    @Override
    public boolean serial() {
        return manifest.serial();
    }

    @Override
    public boolean repeatable() {
        return true;
    }

    void awaitTurn(Run run, Batch batch) {
        if (!serial()) {
            turns.await(run.number(), batch.context().watchdog(), program.origin());
        }
    }

    /** Adds to the polling that has been done since anything changed, or with 0 notes a change. Returns the sum. */
    long idled(int work) {
        idleWork = work == 0 ? 0 : idleWork + work;
        return idleWork;
    }

    /** Returns what each batch has found. */
    synchronized List<Ledger> ledgers() {
        return Stream.concat(retired.stream(), lookouts.values().stream().map(Lookout::ledger))
                .toList();
    }

    @SuppressWarnings("ReferenceEquality") // Two stages of one pipeline may have equal programs.
    boolean watches(Program other) {
        return program == other;
    }

    /** Goes on with more workgroups of a stage that runs in parts. The earlier part's batches are let go. */
    synchronized void resume() {
        lookouts.values().forEach(lookout -> retired.add(lookout.ledger()));
        lookouts.clear();
        batchPages = batchPages == pages ? new Pages() : batchPages;
        batchPages.reclaim();
    }

    synchronized BoundImages images() {
        if (images == null) {
            images = new BoundImages(shader.resources(), bindings);
        }
        return images;
    }

    int stage() {
        return shader.stage();
    }

    Program program() {
        return program;
    }

    Probe.Manifest manifest() {
        return manifest;
    }

    /** Returns the pages for the records of a batch's own memory. */
    Pages pages() {
        return batchPages;
    }

    /** Returns the accesses to buffers and images. Only the batch that has the turn may use it. */
    History history() {
        return history;
    }
}
