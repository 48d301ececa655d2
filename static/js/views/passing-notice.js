// One line for two kinds of trouble: a fault that lasts, and a remark that soon gives way to it.

const REMARK_LASTS = 8000; // ms

export class PassingNotice {
  /** @param {HTMLElement} line */
  constructor(line) {
    this.line = line;
    this.fault = "";
    this.remark = "";
    this.timer = 0;
  }

  /** @param {string} fault empty once it is over */
  setFault(fault) {
    this.fault = fault;
    this.show();
  }

  /** @param {string} remark empty takes it back */
  setRemark(remark) {
    this.remark = remark;
    clearTimeout(this.timer);
    if (remark) this.timer = setTimeout(() => this.setRemark(""), REMARK_LASTS);
    this.show();
  }

  show() {
    const text = this.remark || this.fault;
    // A screen reader says it again at every change.
    if (text !== this.line.textContent) this.line.textContent = text;
    this.line.hidden = !text;
  }
}
