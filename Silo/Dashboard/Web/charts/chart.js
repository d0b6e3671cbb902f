import { h } from '../core/dom.js';
import { colour } from '../core/theme.js';

/** An ECharts instance that follows its element's size and the theme. */
export class Chart {
  #instance = null;
  #optionsOf = null;
  #observer = new ResizeObserver(() => this.#fit());
  #redraw = () => this.#optionsOf && this.#instance?.setOption(
    { animation: false, textStyle: { fontFamily: getComputedStyle(this.element).fontFamily }, ...this.#optionsOf() },
    { replaceMerge: ['series'] },
  );

  /** Called with the index of the item that was clicked. */
  onpick = null;

  constructor(size, description) {
    this.element = h(`div.chart.${size}`, { role: 'img', 'aria-label': description });
    this.#observer.observe(this.element);
    addEventListener('themechange', this.#redraw);
  }

  /** Takes a function, so that the colours can be looked up again. */
  draw(optionsOf) {
    this.#optionsOf = optionsOf;
    this.#redraw();
  }

  dispose() {
    removeEventListener('themechange', this.#redraw);
    this.#observer.disconnect();
    this.#instance?.dispose();
  }

  #fit() {
    if (this.element.clientWidth === 0) return;
    if (this.#instance) {
      this.#instance.resize();
    } else {
      this.#instance = echarts.init(this.element);
      this.#instance.on('click', item => this.onpick?.(item.dataIndex));
    }

    this.#redraw();
  }
}

/** The describer returns a heading and rows of a label and a value. They reach the page as nodes, not as HTML. */
export function tooltip(trigger, describe) {
  return {
    trigger,
    confine: true,
    transitionDuration: 0,
    padding: [8, 10],
    backgroundColor: colour('raised'),
    borderColor: colour('border'),
    borderWidth: 1,
    textStyle: { color: colour('text'), fontSize: 12 },
    axisPointer: { lineStyle: { color: colour('muted'), type: 'solid', opacity: 0.5 } },
    formatter(subject) {
      const [heading, ...rows] = describe(subject);
      return h('div.tip', h('strong', heading),
        h('dl', rows.map(([label, value]) => [h('dt', label), h('dd', value)])));
    },
  };
}

export function axis(format, { hasLines = false, ...rest } = {}) {
  return {
    type: 'value',
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: colour('muted'), fontSize: 11, hideOverlap: true, formatter: format },
    splitLine: { show: hasLines, lineStyle: { color: colour('grid') } },
    nameTextStyle: { color: colour('muted'), fontSize: 11 },
    ...rest,
  };
}

export function line(name, hue, data, rest = {}) {
  return {
    type: 'line',
    name,
    data,
    showSymbol: false,
    emphasis: { disabled: true },
    lineStyle: { width: 1.5 },
    itemStyle: { color: colour(hue) },
    areaStyle: { opacity: 0.13 },
    ...rest,
  };
}
