/** By element, as the groups of a `.prs` file. */
export const SHIPPED_PRESETS: Readonly<Record<string, string>> = {
  lamemp3enc: `
    [high]
    target=quality
    quality=0
    _meta/comment=About 245 kbit/s

    [small]
    target=quality
    quality=5
    _meta/comment=About 130 kbit/s

    [spoken]
    target=bitrate
    bitrate=64
    cbr=true
    mono=true
    _meta/comment=For podcasts and audiobooks`,
  opusenc: `
    [high]
    bitrate=192000
    bitrate-type=vbr
    _meta/comment=More than most ears need

    [small]
    bitrate=80000
    bitrate-type=vbr
    _meta/comment=Good music in little room

    [spoken]
    bitrate=32000
    bitrate-type=vbr
    audio-type=voice
    _meta/comment=For podcasts and audiobooks`,
  vorbisenc: `
    [high]
    quality=0.7
    _meta/comment=About 224 kbit/s

    [small]
    quality=0.2
    _meta/comment=About 96 kbit/s`,
  avenc_aac: `
    [high]
    bitrate=256000
    _meta/comment=As music shops sell it

    [small]
    bitrate=128000
    _meta/comment=Good music in little room`,
  flacenc: `
    [best]
    quality=8
    _meta/comment=The smallest files

    [fast]
    quality=0
    _meta/comment=The quickest to write`,
  mp4mux: `
    [faststart]
    faststart=true
    _meta/comment=Plays before it is all downloaded`,
};
