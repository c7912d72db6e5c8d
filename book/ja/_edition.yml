title: Shigen（資源）
footer: 独立に作られた教材用ソフトウェアであり、水産研究・教育機構の公式の計算ではありません。日本語訳は言語モデルが書いたものです。
parts:
  Start: はじめに
  One recruit: 加入 1 尾から考える
  Size: 体サイズ
  Recruitment: 加入
  Type-1 stocks: 1系資源
  Type-2 stocks: 2系資源
  Practice: 実践
  Going further: 発展
  Project: 総合演習
  Real stocks: 実際の資源
  Primers: 入門
  Reference: 付録
