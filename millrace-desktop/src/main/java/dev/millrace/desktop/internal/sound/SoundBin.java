package dev.millrace.desktop.internal.sound;

import dev.millrace.graph.Bin;
import dev.millrace.graph.Element;
import dev.millrace.graph.GhostSinkPad;
import dev.millrace.graph.GhostSrcPad;
import dev.millrace.message.ErrorMessage;
import dev.millrace.message.Message;
import dev.millrace.message.WarningMessage;
import dev.millrace.node.Property;
import dev.millrace.registry.Registry;
import dev.millrace.time.Clock;

/**
 * A sound device behind converters, so that any raw audio suits it. It has the device element's properties.
 *
 * <pre>autoaudiosrc ! queue ! autoaudiosink</pre>
 */
public final class SoundBin extends Bin {
    private final Element device;

    SoundBin(Registry registry, Element device) {
        this.device = device;
        device.setName("sound-device");
        device.properties().forEach(this::declare);
        Element convert = registry.create("audioconvert");
        Element resample = registry.create("audioresample");
        convert.setName("sound-convert");
        resample.setName("sound-resample");
        if (device.isSink()) {
            addLinked(convert, resample, device);
            addPad(new GhostSinkPad("sink", convert.sinkPads().getFirst()));
        } else {
            addLinked(device, resample, convert);
            addPad(new GhostSrcPad("src", convert.srcPads().getFirst()));
        }
    }

    /** Plays sound. Unless it {@code needsDevice}, it warns and keeps time when there is none. */
    public static Element speakers(Registry registry, boolean needsDevice) {
        return new SoundBin(registry, new SpeakerSink(Lines::speakers, needsDevice, Clock.system()::time));
    }

    /** Records sound. Unless it {@code needsDevice}, it warns and gives silence when there is none. */
    public static Element microphone(Registry registry, boolean needsDevice) {
        return new SoundBin(registry, new MicrophoneSource(Lines::microphone, needsDevice, Clock.system()::time));
    }

    @Override
    protected void onPropertyChanged(Property<?> property) {
        device.set(property.name(), get(property));
    }

    /** Users know this element's name, and not its children's. */
    @Override
    protected void onMessage(Message message) {
        if (message instanceof WarningMessage warning) {
            warn(warning.text());
        } else if (message instanceof ErrorMessage error) {
            post(new ErrorMessage(this, error.text(), error.cause()));
        } else {
            super.onMessage(message);
        }
    }
}
