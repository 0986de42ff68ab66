package dev.lanewise.script.run;

import dev.lanewise.image.CombinedImageSampler;
import dev.lanewise.image.Format;
import dev.lanewise.image.Image;
import dev.lanewise.image.ImageLayout;
import dev.lanewise.image.ImageShape;
import dev.lanewise.image.ImageView;
import dev.lanewise.image.NullImage;
import dev.lanewise.image.Sampler;
import dev.lanewise.image.TexelBuffer;
import dev.lanewise.memory.AddressSpace;
import dev.lanewise.memory.Bindings;
import dev.lanewise.memory.BufferRange;
import dev.lanewise.memory.Descriptor;
import dev.lanewise.memory.Storage;
import dev.lanewise.report.LanewiseException;
import dev.lanewise.script.model.Binding;
import dev.lanewise.script.model.Buffer;
import dev.lanewise.script.model.Command;
import dev.lanewise.script.model.Pipeline;
import dev.lanewise.script.model.Requirement;
import dev.lanewise.script.model.Script;
import dev.lanewise.script.model.View;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The buffers of one run. A buffer and the image made of it share their bytes. */
public final class Resources {
    private final Script script;
    private final Map<String, Storage> storages = new HashMap<>();
    private final Map<String, Image> images = new HashMap<>();

    /** Creates every buffer with its first contents. */
    public Resources(Script script) {
        this.script = script;
        for (Buffer buffer : script.buffers().values()) {
            Storage storage = new Storage(buffer.size());
            buffer.contents().write(buffer.type(), storage, firstLevelBytes(buffer, storage));
            storages.put(buffer.name(), storage);
        }
    }

    public Script script() {
        return script;
    }

    /** Returns the bytes of a buffer that the script has. */
    public Storage storage(String name) {
        return Objects.requireNonNull(storages.get(name), name);
    }

    /** Returns whether a buffer has a format and extents. */
    public boolean isImage(String name) {
        Buffer buffer = script.buffer(name);
        return buffer.type().format() != null
                && buffer.shape() != null
                && buffer.shape().width() > 0;
    }

    /** Returns a buffer as an image, or refuses at {@code line}. As in Amber, one without extents is one texel. */
    public Image image(String name, int line) {
        Image image = images.get(name);
        if (image == null) {
            Buffer buffer = script.buffer(name);
            Format format = buffer.type().format();
            if (format == null || storage(name).size() == 0) {
                throw LanewiseException.input(
                        script.at(line),
                        "'" + name + "' is no image: "
                                + (format == null
                                        ? "its type has no format"
                                        : "it has no WIDTH and HEIGHT, and is no pipeline's attachment"));
            }
            ImageShape shape = isImage(name) ? Objects.requireNonNull(buffer.shape()) : ImageShape.of(1, 1);
            image = Image.over(storage(name), format, shape, script.at(line));
            images.put(name, image);
        }
        return image;
    }

    /** Returns a view of an image. One whose buffer has become too small since is refused at {@code line}. */
    public ImageView view(View.OfImage view, int line) {
        ImageLayout layout = view.layout();
        Storage storage = range(new Binding.Range(view.buffer(), false, 0, view.offset() + layout.bytes()), line)
                .storage();
        Format format =
                view.aspect() == null ? layout.format() : layout.format().aspect(view.aspect());
        return new ImageView(
                Image.over(storage, view.offset(), layout),
                format,
                0,
                layout.shape().levels(),
                view.baseLayer(),
                view.layers(),
                view.swizzle());
    }

    /** Returns the descriptors and push constants of a pipeline. */
    public Bindings bindings(Pipeline pipeline) {
        Bindings bindings = new Bindings().robust(requires("robustBufferAccess"), requires("robustImageAccess"));
        for (Binding binding : pipeline.bindings()) {
            List<Descriptor> descriptors = new ArrayList<>();
            for (Binding.Element element : binding.elements()) {
                descriptors.add(descriptor(element, binding.line()));
            }
            if (binding.set() != Binding.ADDRESSED) {
                bindings.bind(binding.set(), binding.binding(), descriptors);
            } else if (bindings.addresses()
                            .map(
                                    (BufferRange) descriptors.getFirst(),
                                    (long) binding.binding() << AddressSpace.PAGE_SHIFT)
                    == 0) {
                throw LanewiseException.input(
                        script.at(binding.line()), "this address is too close to that of another buffer");
            }
        }
        String constants = pipeline.pushConstants();
        return constants == null ? bindings : bindings.push(storage(constants));
    }

    /** Returns whether the script asks for a feature, or for its second version. */
    private boolean requires(String feature) {
        for (Requirement requirement : script.requirements()) {
            if (requirement.name().endsWith(feature) || requirement.name().endsWith(feature + "2")) {
                return true;
            }
        }
        return false;
    }

    /** Returns how many elements a script sees in a buffer: of an image, those of its first level. */
    int elements(String name) {
        Buffer buffer = script.buffer(name);
        return firstLevelBytes(buffer, storage(name)) / buffer.type().size();
    }

    void write(Command.Write write) {
        Storage storage = storage(write.buffer());
        if (write.end() > storage.size()) {
            Storage grown = new Storage((int) write.end());
            copy(storage, grown);
            storages.put(write.buffer(), grown);
            storage = grown;
        }
        for (int index = 0; index < write.bits().length; index++) {
            write.type().set(storage, write.offset(), index, write.bits()[index]);
        }
    }

    void copy(Command.Copy copy) {
        Storage from = storage(copy.from());
        Storage to = storage(copy.to());
        if (from.size() != to.size()) {
            throw LanewiseException.input(
                    script.at(copy.line()),
                    "cannot copy the " + from.size() + " bytes of '" + copy.from() + "' to the " + to.size() + " of '"
                            + copy.to() + "'");
        }
        copy(from, to);
    }

    private static void copy(Storage from, Storage to) {
        from.copyTo(0, to, 0, from.size());
    }

    private static int firstLevelBytes(Buffer buffer, Storage storage) {
        ImageShape shape = buffer.shape();
        return shape == null || shape.levels() == 1
                ? storage.size()
                : (int) Math.min(storage.size(), shape.texels(0) * buffer.type().size());
    }

    private Descriptor descriptor(Binding.Element element, int line) {
        return switch (element) {
            case Binding.Range range ->
                range.size() == 0 && requires("nullDescriptor") ? BufferRange.NULL : range(range, line);
            case Binding.Texels(String buffer, Format format) -> TexelBuffer.of(storage(buffer), format);
            case Binding.Sampling(Sampler sampler) -> sampler;
            case Binding.Viewed(View view, Sampler sampler) ->
                switch (view) {
                    case View.OfImage image ->
                        sampler == null ? view(image, line) : new CombinedImageSampler(view(image, line), sampler);
                    case View.OfTexelBuffer texels ->
                        new TexelBuffer(
                                range(
                                        new Binding.Range(
                                                texels.buffer(),
                                                false,
                                                texels.offset(),
                                                (long) texels.texels()
                                                        * texels.format().bytes()),
                                        line),
                                texels.format());
                    case View.Absent absent -> absent == View.Absent.NULL ? NullImage.INSTANCE : Descriptor.UNBOUND;
                };
            case Binding.OwnImage view -> {
                ImageView image = ImageView.from(image(view.buffer(), line), view.baseLevel());
                yield view.sampler() == null ? image : new CombinedImageSampler(image, view.sampler());
            }
        };
    }

    private BufferRange range(Binding.Range range, int line) {
        Storage storage = storage(range.buffer());
        long size = range.size() == Binding.Range.WHOLE ? storage.size() - range.offset() : range.size();
        if (size < 0 || range.offset() + size > storage.size()) {
            throw LanewiseException.input(
                    script.at(line),
                    "the descriptor reaches byte " + (range.offset() + Math.max(size, 0)) + " of '" + range.buffer()
                            + "', which has " + storage.size());
        }
        return new BufferRange(storage, (int) range.offset(), (int) size);
    }
}
