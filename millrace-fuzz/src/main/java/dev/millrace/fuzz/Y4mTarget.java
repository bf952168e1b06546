package dev.millrace.fuzz;

import java.util.List;

/** Y4M files, through {@code y4mdec}. */
final class Y4mTarget implements Target {
    @Override
    public List<byte[]> seeds() {
        return Target.texts(
                "YUV4MPEG2 W2 H2 F25:1 Ip A1:1 C420jpeg\nFRAME\n123456FRAME\n123456FRAME\n123456",
                "YUV4MPEG2 W3 H1 F30000:1001 It A0:0 Cmono XCOLORRANGE=FULL\nFRAME Ib\n123FRAME\n123FRAME\n123\n",
                "YUV4MPEG2 W1 H1 F999999999999:7 Im A7:999999999999 XYSCSS=444P10\nFRAME\n123456FRAME\n123456",
                "YUV4MPEG2 W20000 H20000 F1:2000000000 C422\nFRAME\n1234");
    }

    @Override
    public void accept(byte[] input) {
        FileRun.playEveryWay("y4mdec", input);
    }
}
