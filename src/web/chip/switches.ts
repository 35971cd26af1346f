// The switches for layers and for kinds of shape.

import { css, HEAT } from "../../render/chip/palette.js";
import type { Style } from "../../render/chip/style.js";
import { byId, checkbox } from "../dom.js";
import type { ChipInfo } from "../worker/viewer.js";

const NAMES: Record<keyof Style["shown"], string> = {
  wire: "Wires",
  supply: "Supplies",
  cell: "Cells",
  pin: "Pins",
  obstruction: "Obstructions",
  label: "Names",
  congestion: "Congestion",
};

export function showKindSwitches({ shown }: Style, restyle: () => void): void {
  byId("heat-scale").style.background = `linear-gradient(to right, ${HEAT.map(css).join()})`;
  for (const kind of Object.keys(NAMES) as (keyof typeof NAMES)[]) {
    const { input, label } = checkbox(NAMES[kind], shown[kind], () => {
      shown[kind] = input.checked;
      byId("legend").hidden = !shown.congestion;
      restyle();
    });
    byId("shown").append(label);
  }
}

export function showLayerSwitches(layers: ChipInfo["layers"], style: Style, restyle: () => void): void {
  const update = () => {
    style.hiddenLayers = [...layers.keys()].filter((layer) => !switches[layer].input.checked);
    restyle();
  };
  const switches = layers.map(({ name }, layer) => checkbox(name, !style.hiddenLayers.includes(layer), update));
  for (const [layer, { input, label }] of switches.entries()) {
    input.style.accentColor = layers[layer].colour;
    label.onclick = (event) => {
      if (!event.altKey) return;
      event.preventDefault();
      const wasAlone = style.hiddenLayers.length === layers.length - 1 && !style.hiddenLayers.includes(layer);
      // A prevented click restores the box after this handler.
      setTimeout(() => {
        for (const other of switches) other.input.checked = wasAlone || other.input === input;
        update();
      });
    };
  }
  byId("layers").replaceChildren(...switches.map(({ label }) => label));
}
